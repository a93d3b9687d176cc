import { randomUUID } from 'node:crypto';
import { rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

/** Begins the name of a file that is still being written, or whose writer was killed. */
export const UNFINISHED_PREFIX = '.formdocket-unfinished-';

/** A reader sees the old content or the new, never a part. */
export async function writeAtomically(path: string, content: string | Buffer): Promise<void> {
  const unfinished = join(dirname(path), UNFINISHED_PREFIX + randomUUID());
  try {
    await writeFile(unfinished, content);
    await rename(unfinished, path);
  } catch (error) {
    await rm(unfinished, { force: true });
    throw error;
  }
}

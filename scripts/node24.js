// Finds the Node that Lambda runs, for CI and the benchmark. Run as a script, it prints the path.
import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const isNode24 = (path) => spawnSync(path, ['--version'], { encoding: 'utf8' }).stdout?.startsWith('v24.');

function fromCondaForge() {
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'formdocket', 'nodejs-24');
  const node = join(folder, 'bin', 'node');
  if (isNode24(node)) return node;
  if (spawnSync('micromamba', ['--version']).error)
    throw new Error(
      'This needs Node 24. Run it on Node 24, set FORMDOCKET_NODE24 to its path, or install micromamba, which will fetch it.',
    );
  // An install that was cut short leaves a folder that micromamba refuses.
  rmSync(folder, { recursive: true, force: true });
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  execFileSync('micromamba', ['create', '--yes', '--quiet', '--prefix', folder, ...channel, 'nodejs=24'], {
    stdio: ['ignore', 2, 2],
  });
  return node;
}

export function findNode24() {
  const named = process.env.FORMDOCKET_NODE24;
  if (named && !isNode24(named)) throw new Error(`FORMDOCKET_NODE24 is ${named}, which is not Node 24.`);
  return named || (isNode24(process.execPath) ? process.execPath : fromCondaForge());
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(findNode24());

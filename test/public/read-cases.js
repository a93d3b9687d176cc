import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const readCases = (file) => JSON.parse(readFileSync(join(process.env.PUBLIC_CASES, file), 'utf8'));

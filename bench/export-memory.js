// Peak memory and time of `formdocket export`, with the embedded database in the command's own process.
// Usage: node bench/export-memory.js [RECORDS]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BatchWriteItemCommand, DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { buildSync } from 'esbuild';
import { buildIfStale } from '../scripts/build.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const RECORDS = Number(process.argv[2] ?? 100_000);
const BATCH = 25;
const REPORT_PEAK = `data:text/javascript,import { writeFileSync } from 'node:fs';
  process.on('exit', () => writeFileSync(process.env.PEAK_FILE, String(process.resourceUsage().maxRSS)));`;

/** Node 20 cannot import TypeScript. */
async function importSource() {
  const outfile = join(ROOT, 'dist/bench/export-memory.js');
  const contents = [
    'cli/local/data-folder',
    'cli/local/local-clients',
    'lambda/aws/attribute-values',
    'lambda/records/format',
    'lambda/records/record-id',
  ]
    .map((path) => `export * from './${path}.ts';`)
    .join('\n');
  const stdin = { contents, resolveDir: ROOT };
  buildSync({ stdin, outfile, bundle: true, format: 'esm', platform: 'node', packages: 'external' });
  return import('../dist/bench/export-memory.js');
}

function sampleRecord(number, newRecordId) {
  const time = Date.UTC(2026, 0, 1) + number * 60_000;
  const [from, to] = ['forms', 'owner'].map((user) => ({ name: '', address: `${user}@example.com` }));
  return {
    id: newRecordId(time),
    form: 'contact',
    ticket: String(number + 1),
    status: 'accepted',
    receivedAt: new Date(time).toISOString(),
    fields: [
      ['name', `Visitor ${number}`],
      ['email', `visitor${number}@example.com`],
      ['message', `Line ${number} of a message, with "quotes" in it. `.repeat(10)],
    ],
    controls: [],
    files: [],
    env: { REMOTE_ADDR: '192.0.2.1', HTTP_REFERER: 'https://www.example.com/contact' },
    mails: [{ kind: 'owner', from, to: [to], cc: [], bcc: [], subject: `Message from Visitor ${number}` }],
    outbox: [{ state: 'sent', attempts: 1, history: [{ at: time, event: 'sent' }] }],
    revision: 'seeded',
  };
}

async function seed(data) {
  const { hostData, LOCAL_TABLE, localClientConfig, marshall, toItem, newRecordId } = await importSource();
  const database = await hostData(data);
  const client = new DynamoDBClient(localClientConfig(database.endpoint));
  for (let first = 0; first < RECORDS; first += BATCH) {
    const puts = Array.from({ length: Math.min(BATCH, RECORDS - first) }, (_, at) => ({
      PutRequest: { Item: marshall(toItem(sampleRecord(first + at, newRecordId))) },
    }));
    await client.send(new BatchWriteItemCommand({ RequestItems: { [LOCAL_TABLE]: puts } }));
  }
  client.destroy();
  await database.close();
}

async function measure(data, format) {
  const PEAK_FILE = join(data, 'peak');
  const command = [join(ROOT, 'bin/formdocket.js'), 'export', 'contact', '--format', format, '--data', data];
  const started = performance.now();
  const child = spawn(process.execPath, ['--import', REPORT_PEAK, ...command], {
    env: { ...process.env, PEAK_FILE },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let bytes = 0;
  child.stdout.on('data', (chunk) => {
    bytes += chunk.length;
  });
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(`The ${format} export ended with status ${status}`);
  return {
    format,
    'peak RSS (MB)': Math.round((Number(readFileSync(PEAK_FILE, 'utf8')) * 1024) / 1e6),
    seconds: Math.round((performance.now() - started) / 100) / 10,
    'output (MB)': Math.round(bytes / 1e6),
  };
}

await buildIfStale();
const data = mkdtempSync(join(tmpdir(), 'formdocket-bench-'));
try {
  await seed(data);
  console.log(`${RECORDS} records, Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
  for (const format of ['jsonl', 'csv', 'sql']) console.log(JSON.stringify(await measure(data, format)));
} finally {
  rmSync(data, { recursive: true, force: true });
}

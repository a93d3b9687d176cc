// What cdk.json runs: infra/app.ts, built first so that a deploy never ships a stale bundle.
import { buildIfStale } from './build.js';

await buildIfStale();
await import('../dist/infra/app.js');

import { ENV } from '../deployment.ts';
import { cloudWatch } from './cloudwatch.ts';
import type { Runtime } from './connect.ts';

function required(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`The environment variable ${name} is not set`);
  return value;
}

/** The runtime that the construct describes in a function's environment. A function has only the names that it needs. */
export function awsRuntime(): Runtime {
  const { env } = process;
  const table = required(ENV.table);
  return {
    table,
    baseUrl: required(ENV.baseUrl).replace(/\/$/, ''),
    templatesBucket: required(ENV.templatesBucket),
    filesBucket: env[ENV.filesBucket] ?? '',
    configurationSet: env[ENV.configurationSet],
    clients: { s3: {}, ses: {}, dynamodb: {} },
    // Leaves room within the 30 s in which an edit is promised to be live.
    freshMilliseconds: 20_000,
    readSecret: async (name) =>
      (await import('../aws/parameters.ts')).readParameter(required(ENV.secretsPath) + name, {}),
    telemetry: cloudWatch(table),
    timeScale: 1,
    sendRate: Number(env[ENV.sendRate]) || undefined,
    outside: {},
    ownTypes: { names: env[ENV.typeNames]?.split(',') ?? [], load: () => import(required(ENV.typesModule)) },
  };
}

import { Logger } from '@aws-lambda-powertools/logger';
import { Metrics } from '@aws-lambda-powertools/metrics';
import { ENV, METRICS_NAMESPACE } from '../deployment.ts';
import type { Telemetry } from '../telemetry.ts';
import type { Runtime } from './connect.ts';

function required(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`The environment variable ${name} is not set`);
  return value;
}

/** Metrics are log lines too, so they cost a request no call. */
function cloudWatch(table: string): Telemetry {
  const logger = new Logger({ serviceName: 'formdocket' });
  const metrics = new Metrics({ namespace: METRICS_NAMESPACE, serviceName: table, singleMetric: true });
  return {
    log: (level, message, details = {}) => logger[level](message, details),
    metric: (name, value = 1) => metrics.addMetric(name, name === 'OutboxAge' ? 'Seconds' : 'Count', value),
  };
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

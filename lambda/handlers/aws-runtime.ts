import { Logger } from '@aws-lambda-powertools/logger';
import { ENV } from '../deployment.ts';
import type { Runtime } from './connect.ts';

function variable(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`The environment variable ${name} is not set`);
  return value;
}

/** The runtime that the construct describes in a function's environment. */
export function awsRuntime(): Runtime {
  const logger = new Logger({ serviceName: 'formdocket' });
  return {
    baseUrl: variable(ENV.baseUrl).replace(/\/$/, ''),
    table: variable(ENV.table),
    templatesBucket: variable(ENV.templatesBucket),
    clients: { s3: {}, ses: {}, dynamodb: {} },
    // Leaves room within the 30 s in which an edit is promised to be live.
    freshMilliseconds: 20_000,
    telemetry: { log: (level, message, details = {}) => logger[level](message, details) },
  };
}

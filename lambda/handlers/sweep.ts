import { awsRuntime } from './aws-runtime.ts';
import { type BackgroundHandler, sweepHandler } from './background-handlers.ts';
import { connect } from './connect.ts';

export const handler: BackgroundHandler<unknown> = sweepHandler(connect(awsRuntime()));

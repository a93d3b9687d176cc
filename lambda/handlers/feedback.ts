import type { SNSEvent } from 'aws-lambda';
import { awsRuntime } from './aws-runtime.ts';
import { type BackgroundHandler, feedbackHandler } from './background-handlers.ts';
import { connect } from './connect.ts';

export const handler: BackgroundHandler<SNSEvent> = feedbackHandler(connect(awsRuntime()));

import { awsRuntime } from './aws-runtime.ts';
import { connect } from './connect.ts';
import { type HttpHandler, httpHandler } from './http-handler.ts';

export const handler: HttpHandler = httpHandler(connect(awsRuntime()));

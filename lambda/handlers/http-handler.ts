import middy from '@middy/core';
import type { APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2, Context } from 'aws-lambda';
import { refusal } from '../refusal.ts';
import { toRequest, toResult } from '../request/gateway-event.ts';
import type { Services } from '../services.ts';
import { plainRefusal } from '../submission/answers.ts';
import { serveForm } from '../submission/serve-form.ts';
import { errorDetails } from '../telemetry.ts';
import { speaker } from '../texts.ts';

export type HttpHandler = (
  event: APIGatewayProxyEventV2,
  context: Context,
) => Promise<APIGatewayProxyStructuredResultV2>;

/** The function behind the API, as deployed and as `dev` runs it. */
export function httpHandler(services: Services): HttpHandler {
  // Giving up just before Lambda does leaves time to ask the visitor to try again.
  return middy<APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2>({ timeoutEarlyInMillis: 500 })
    .onError(({ event, error }) => {
      services.telemetry.log('error', 'A request failed', errorDetails(error));
      const reply = plainRefusal(toRequest(event), refusal('unavailable'), speaker());
      return toResult({ ...reply, headers: { ...reply.headers, 'access-control-allow-origin': '*' } });
    })
    .handler(async (event) =>
      toResult(await serveForm(event.pathParameters?.form ?? '', toRequest(event), services)),
    );
}

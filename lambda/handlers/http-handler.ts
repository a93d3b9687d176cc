import middy from '@middy/core';
import type { APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2, Context } from 'aws-lambda';
import { ROUTES } from '../deployment.ts';
import { toRequest, toResult } from '../request/gateway-event.ts';
import { withHeaders } from '../request/replies.ts';
import type { HttpReply } from '../request/request.ts';
import type { Services } from '../services.ts';
import { plainRefusal, toRefusal } from '../submission/refusals.ts';
import { serveForm } from '../submission/serve-form.ts';
import { serveFile } from '../uploads/links.ts';

export type HttpHandler = (
  event: APIGatewayProxyEventV2,
  context: Context,
) => Promise<APIGatewayProxyStructuredResultV2>;

async function route(event: APIGatewayProxyEventV2, services: Services): Promise<HttpReply> {
  const parameters = event.pathParameters ?? {};
  if (event.routeKey.endsWith(ROUTES.file)) return serveFile(parameters, services);
  if (event.routeKey.endsWith(ROUTES.other))
    return (await import('../host/serve-path.ts')).servePath(toRequest(event), services);
  return serveForm(parameters.form ?? '', parameters.part ?? '', toRequest(event), services);
}

/** The function behind the API, as deployed and as `dev` runs it. */
export function httpHandler(services: Services): HttpHandler {
  // Giving up just before Lambda does leaves time to ask the visitor to try again.
  return middy<APIGatewayProxyEventV2, APIGatewayProxyStructuredResultV2>({ timeoutEarlyInMillis: 500 })
    .onError(({ event, error }) => {
      const reply = plainRefusal(toRequest(event), toRefusal(error, services));
      return toResult(withHeaders(reply, { 'access-control-allow-origin': '*' }));
    })
    .handler(async (event) => toResult(await route(event, services)));
}

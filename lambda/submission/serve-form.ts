import { BrokenSettings } from '../forms/problem.ts';
import { corsHeaders, preflightReply } from '../guards/cors.ts';
import { Refusal, refusal } from '../refusal.ts';
import { cgiVariables } from '../request/cgi-variables.ts';
import type { HttpReply, HttpRequest } from '../request/request.ts';
import type { Services } from '../services.ts';
import { errorDetails } from '../telemetry.ts';
import { speaker } from '../texts.ts';
import { plainRefusal, refuse, showPage } from './answers.ts';
import { withHeaders } from './replies.ts';
import { submit } from './submit.ts';
import type { Visit } from './visit.ts';

/** Whatever goes wrong, the visitor is told that the message did not arrive. */
function toRefusal(error: unknown, form: string | undefined, { telemetry }: Services): Refusal {
  if (error instanceof BrokenSettings) return refusal('form_broken');
  if (error instanceof Refusal) {
    telemetry.log('info', 'Refused', { form, status: error.status, reason: error.message });
    return error;
  }
  telemetry.log('error', 'A request failed', { form, ...errorDetails(error) });
  return refusal('unavailable').withHeader('retry-after', '5');
}

async function byMethod(visit: Visit): Promise<HttpReply> {
  const { method } = visit.request;
  if (method === 'POST') return submit(visit);
  if (method === 'GET' || method === 'HEAD') return showPage(visit);
  throw refusal('method_not_allowed').withHeader('allow', 'GET, HEAD, POST, OPTIONS');
}

/** Answers any request to `/f/NAME`. */
export async function serveForm(name: string, request: HttpRequest, services: Services): Promise<HttpReply> {
  const receivedAt = new Date().toISOString();
  const form =
    (await services.forms.load(name).catch((error) => toRefusal(error, undefined, services))) ??
    refusal('form_not_found');
  const cors = corsHeaders(request, form instanceof Refusal ? {} : form.settings, services.baseUrl);
  if (request.method === 'OPTIONS') return withHeaders(preflightReply(request), cors);
  if (form instanceof Refusal) return withHeaders(plainRefusal(request, form, speaker()), cors);

  const env = cgiVariables(request, request.peerAddress, services.baseUrl);
  const visit: Visit = { request, form, services, receivedAt, env, fields: [], controls: [], wishes: {} };
  const reply = await byMethod(visit).catch((error) => refuse(visit, toRefusal(error, name, services)));
  return withHeaders(reply, cors);
}

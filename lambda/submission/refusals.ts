import type { Form } from '../forms/form.ts';
import { BrokenSettings } from '../forms/problem.ts';
import { Refusal, refusal } from '../refusal.ts';
import { errorPage } from '../render/built-in-pages.ts';
import { pageFrame } from '../render/page-frame.ts';
import { builtInPageReply, jsonReply, wantsJson, withHeaders } from '../request/replies.ts';
import type { HttpReply, HttpRequest } from '../request/request.ts';
import type { Services } from '../services.ts';
import { errorDetails } from '../telemetry.ts';
import { speaker } from '../texts.ts';

/** Whatever goes wrong, the visitor is told that the message did not arrive. */
export function toRefusal(error: unknown, { telemetry }: Services, form?: string): Refusal {
  if (error instanceof BrokenSettings) return refusal('form_broken');
  if (error instanceof Refusal) {
    telemetry.log('info', 'Refused', { form, status: error.status, reason: error.message });
    telemetry.metric('Refused');
    return error;
  }
  telemetry.log('error', 'A request failed', { form, ...errorDetails(error) });
  telemetry.metric('Unavailable');
  return refusal('unavailable').withHeader('retry-after', '5');
}

/** For pages whose scripts were written for another service. */
export function serviceKeys(form: Form | undefined, success: boolean, message: string): object {
  const shape = form?.settings.json ?? 'standard';
  return shape === 'standard' ? {} : { success: shape === 'formsubmit' ? String(success) : success, message };
}

/** A refusal as JSON or as the built-in page. */
export function plainRefusal(request: HttpRequest, refused: Refusal, form?: Form): HttpReply {
  const say = form?.say ?? speaker();
  const errors = refused.explain(say);
  const reply = wantsJson(request)
    ? jsonReply(refused.status, {
        ok: false,
        errors,
        ...serviceKeys(form, false, errors.map(({ message }) => message).join(' ')),
      })
    : builtInPageReply(
        refused.status,
        pageFrame(errorPage(errors, say, request.method === 'POST')),
        form?.settings.origins,
      );
  return withHeaders(reply, refused.headers);
}

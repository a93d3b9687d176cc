import { refusal } from '../refusal.ts';
import { FORM_STYLE } from '../render/form-style.ts';
import { html } from '../render/html.ts';
import { pageFrame } from '../render/page-frame.ts';
import { builtInPageReply } from '../request/replies.ts';
import type { HttpReply, HttpRequest } from '../request/request.ts';
import type { Services } from '../services.ts';
import { DAY } from '../time.ts';
import { type ListAction, readListLink } from './links.ts';
import { confirmSubscriber, unsubscribe } from './subscribers.ts';

const CONFIRM_WITHIN = 7 * DAY;

/**
 * GET only shows a button, because mail scanners open every link. A POST with any body acts, which is also
 * RFC 8058's one-click unsubscribe. Leaving works even when the form is broken or gone.
 */
export async function serveListLink(
  name: string,
  action: ListAction,
  request: HttpRequest,
  services: Services,
): Promise<HttpReply> {
  const { say } = await services.forms.loadOrBare(name);
  const link = await readListLink(services, action, request.query);
  if (!link || (action === 'confirm' && Date.now() - link.askedAt > CONFIRM_WITHIN))
    throw refusal('link_not_valid');
  const { list, address, askedAt } = link;
  const isActing = request.method === 'POST';
  if (isActing && action === 'unsubscribe') await unsubscribe(services.table, list, address, 'asked');
  else if (isActing && !(await confirmSubscriber(services.table, list, address, askedAt)))
    throw refusal('link_not_valid');

  const title = say(`${action}_title`);
  const text = say(isActing ? `${action}_done` : `${action}_question`, { list, address });
  const body = html`<h1>${title}</h1><p>${text}</p>${!isActing && html`<form method="post"><button>${title}</button></form>`}`;
  return builtInPageReply(200, pageFrame({ title, body, style: FORM_STYLE, language: say('language') }));
}

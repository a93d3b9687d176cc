import { isOwnUrl, postingPage } from '../guards/origin.ts';
import type { Refusal } from '../refusal.ts';
import { thanksPage } from '../render/built-in-pages.ts';
import {
  builtInPageReply,
  jsonReply,
  pageReply,
  redirectReply,
  wantsJson,
  withHeaders,
} from '../request/replies.ts';
import type { HttpReply } from '../request/request.ts';
import { orBuiltIn, refilledPage, renderPage } from './form-page.ts';
import { chooseRedirect } from './redirects.ts';
import { plainRefusal } from './refusals.ts';
import { type Stamp, type Visit, visitorsRenderer } from './visit.ts';

function siteUrl({ request, services }: Visit): string | undefined {
  const page = postingPage(request);
  return page && (isOwnUrl(page, request, services.baseUrl) ? undefined : `${page.origin}/`);
}

export async function thank(visit: Visit, { id, ticket, receivedAt }: Stamp): Promise<HttpReply> {
  const { settings, say } = visit.form;
  const renderer = visitorsRenderer(visit, { id, ticket, receivedAt });
  const next = await chooseRedirect('success', visit.wishes.successRedirect, visit, renderer);
  if (wantsJson(visit.request)) return jsonReply(200, { ok: true, id, ticket, next: next ?? '' });
  if (next) return redirectReply(next);
  const page = await orBuiltIn(renderPage(settings.success?.template, renderer), visit);
  if (page !== undefined) return pageReply(200, page, settings.origins);
  return builtInPageReply(200, thanksPage(renderer.view, say, siteUrl(visit)), settings.origins);
}

/** The owner's error page or redirect is for mistakes in a post. It would hide a “try again later”. */
const MISTAKES = new Set([400, 413, 415, 422]);
const WORTH_ANOTHER_TRY = new Set([...MISTAKES, 429, 503]);

export async function refuse(visit: Visit, refused: Refusal): Promise<HttpReply> {
  const { request, form } = visit;
  const { status } = refused;
  if (wantsJson(request) || !WORTH_ANOTHER_TRY.has(status)) return plainRefusal(request, refused, form);
  const errors = refused.explain(form.say);
  const isMistake = MISTAKES.has(status);
  const next =
    isMistake &&
    (await chooseRedirect('error', undefined, visit, visitorsRenderer(visit, undefined, errors)));
  if (next) return redirectReply(next);
  const page = await orBuiltIn(
    refilledPage(visit, isMistake ? form.settings.error?.template : undefined, errors),
    visit,
  );
  if (page === undefined) return plainRefusal(request, refused, form);
  return withHeaders(pageReply(status, page, form.settings.origins), refused.headers);
}

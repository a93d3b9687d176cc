import { DEFAULT_PAGE } from '../forms/file-names.ts';
import { isOwnUrl, postingPage } from '../guards/origin.ts';
import { type Refusal, refusal } from '../refusal.ts';
import { thanksPage } from '../render/built-in-pages.ts';
import type { Renderer } from '../render/renderer.ts';
import { toHtml } from '../render/to-html.ts';
import { builtInPageReply, jsonReply, pageReply, redirectReply, wantsJson } from '../request/replies.ts';
import type { HttpReply } from '../request/request.ts';
import { errorDetails } from '../telemetry.ts';
import { chooseRedirect } from './redirects.ts';
import { plainRefusal } from './refusals.ts';
import { type Stamp, type Visit, visitorsRenderer } from './visit.ts';

/** By now the outcome is settled, so not even S3 being down may change it. */
async function ownersPage(
  template: string | undefined,
  renderer: Renderer,
  visit: Visit,
): Promise<string | undefined> {
  try {
    const pieces = await renderer.file(template);
    return pieces && toHtml(pieces);
  } catch (error) {
    visit.services.telemetry.log('warn', 'A page could not be loaded', {
      form: visit.form.name,
      ...errorDetails(error),
    });
    return undefined;
  }
}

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
  const page = await ownersPage(settings.success?.template, renderer, visit);
  if (page !== undefined) return pageReply(200, page, settings.origins);
  return builtInPageReply(200, thanksPage(renderer.view, say, siteUrl(visit)), settings.origins);
}

/** The owner's error page is for mistakes in a post. It would hide a “try again later” or a wrong address. */
const OWNER_ANSWERS = new Set([400, 413, 415, 422]);

export async function refuse(visit: Visit, refused: Refusal): Promise<HttpReply> {
  const { request, form } = visit;
  if (wantsJson(request) || !OWNER_ANSWERS.has(refused.status)) return plainRefusal(request, refused, form);
  const renderer = visitorsRenderer(visit, undefined, refused.explain(form.say));
  const next = await chooseRedirect('error', undefined, visit, renderer);
  if (next) return redirectReply(next);
  const page = await ownersPage(form.settings.error?.template, renderer, visit);
  return page === undefined
    ? plainRefusal(request, refused, form)
    : pageReply(refused.status, page, form.settings.origins);
}

export async function showPage(visit: Visit): Promise<HttpReply> {
  const { settings, readTemplate } = visit.form;
  const name = settings.page ?? ((await readTemplate(DEFAULT_PAGE)) === undefined ? undefined : DEFAULT_PAGE);
  if (name === undefined) throw refusal('method_not_allowed').withHeader('allow', 'POST, OPTIONS');
  const pieces = await visitorsRenderer(visit).file(name);
  if (!pieces) throw refusal('form_broken');
  return pageReply(200, toHtml(pieces), settings.origins);
}

import { deliver } from '../delivery/deliver.ts';
import { translateNative } from '../dialects/native.ts';
import { optionsOf } from '../forms/settings.ts';
import { checkOrigin, isOwnUrl, postingPage } from '../guards/origin.ts';
import type { FormRecord } from '../records/record.ts';
import { newRecordId } from '../records/record-id.ts';
import { nextTicket } from '../records/tickets.ts';
import { refusal, rulesFailed } from '../refusal.ts';
import { groupFields } from '../request/fields.ts';
import { readPost } from '../request/read-post.ts';
import type { HttpReply } from '../request/request.ts';
import { checkFields } from '../rules/check-fields.ts';
import { thank } from './answers.ts';
import { planMails } from './plan-mails.ts';
import { chooseRecipients } from './recipients.ts';
import { rendererFor, type Visit } from './visit.ts';

/** Our own pages are served as UTF-8, whatever the old site's pages use. */
function pageCharset({ request, form, services }: Visit): string | undefined {
  const page = postingPage(request);
  return page?.pathname === request.path && isOwnUrl(page, request, services.baseUrl)
    ? undefined
    : form.settings.charset;
}

/** The way of a submission. Any step may throw a Refusal. */
export async function submit(visit: Visit): Promise<HttpReply> {
  const { request, form, services } = visit;
  const { settings } = form;

  checkOrigin(request, settings, services.baseUrl);
  const post = readPost(request, pageCharset(visit));
  Object.assign(visit, translateNative(post.fields));
  if (post.uploads.length > 0) throw refusal('no_uploads');
  const audience = await chooseRecipients(visit.wishes, rendererFor(visit));

  if (visit.fields.length === 0) throw refusal('empty');
  const errors = checkFields(settings.fields ?? [], groupFields(post.fields), form.say);
  if (errors.length > 0) throw rulesFailed(errors);
  if (visit.fields.every(([, value]) => !value.trim())) throw refusal('empty');

  const { fields, controls, env, receivedAt } = visit;
  const id = newRecordId(Date.parse(receivedAt));
  const ticket = await nextTicket(services.table, form.name, optionsOf(settings.ticket));
  const mails = await planMails(visit, audience, rendererFor(visit, { id, ticket, receivedAt }));
  const outbox = mails.map(() => ({ state: 'pending' as const, attempts: 0 }));
  const record: FormRecord = {
    id,
    form: form.name,
    ticket,
    status: 'accepted',
    receivedAt,
    fields,
    controls,
    env,
    mails,
    outbox,
  };
  await services.records.create(record);
  services.telemetry.log('info', 'Stored', { form: form.name, id, ticket });

  await deliver(record, form, services);
  return thank(visit, record);
}

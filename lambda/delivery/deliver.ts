import type { Form } from '../forms/form.ts';
import type { FormRecord } from '../records/record.ts';
import { Renderer } from '../render/renderer.ts';
import { viewOf } from '../render/view.ts';
import type { Services } from '../services.ts';
import { errorDetails } from '../telemetry.ts';
import { mailBody } from './mail-body.ts';
import { composeMail } from './mime.ts';

const SEND_MILLISECONDS = 4000;

/** Tries each mail once, and notes in the record how it went. The record is stored, so this never throws. */
export async function deliver(
  record: FormRecord,
  form: Form,
  { mailer, records, telemetry }: Services,
): Promise<void> {
  const renderer = new Renderer(form, viewOf(form, record), telemetry);
  const signal = AbortSignal.timeout(SEND_MILLISECONDS);
  const report = (message: string, error: unknown): void =>
    telemetry.log('error', message, { form: form.name, id: record.id, ...errorDetails(error) });
  for (const [index, plan] of record.mails.entries()) {
    try {
      const mail = await composeMail(plan, await mailBody(plan, record, renderer), record);
      record.outbox[index] = { state: 'sent', attempts: 1, messageId: await mailer.send(mail, signal) };
    } catch (error) {
      record.outbox[index] = { state: 'pending', attempts: 1, error: (error as Error).name };
      report('A mail was not sent', error);
    }
  }
  await records.saveOutbox(record).catch((error) => report('A delivery was not noted', error));
}

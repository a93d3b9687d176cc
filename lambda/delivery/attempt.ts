import type { Form } from '../forms/form.ts';
import { optionsOf } from '../forms/settings.ts';
import type { FormRecord } from '../records/record.ts';
import { hasLiquid } from '../render/pieces.ts';
import type { Services } from '../services.ts';
import { buildMail, type FilesAtHand } from './build-mail.ts';
import { classify } from './faults.ts';
import { everyoneIn, type MailPlan } from './mail-plan.ts';
import { encodeReference, REFERENCE_TAG } from './mail-reference.ts';
import { parseMailboxes } from './mailboxes.ts';
import type { Outcome } from './outbox.ts';
import { receiptObjection } from './receipt-guard.ts';

export interface AttemptOptions {
  /** Waits for this mail's turn. Gives the signal that ends the attempt, or undefined when time is up. */
  turn(recipients: number): Promise<AbortSignal | undefined>;
  atHand?: FilesAtHand;
}

/** An owner may mend an unverified sender in the settings, and waiting mail should profit from that. */
function withCurrentSender(plan: MailPlan, { settings }: Form): MailPlan {
  const own = plan.kind === 'receipt' ? optionsOf(settings.receipt)?.from : undefined;
  const source = own ?? optionsOf(settings.mail)?.from ?? '';
  const [sender] = parseMailboxes(
    hasLiquid(source) ? (/<[^<>{}]+>\s*$/.exec(source)?.[0] ?? '') : source,
  ).valid;
  return sender && sender.address !== plan.from.address ? { ...plan, from: sender } : plan;
}

/** One try at one mail. Undefined when there was no time for it. */
export async function attempt(
  record: FormRecord,
  position: number,
  form: Form,
  services: Services,
  { turn, atHand = new Map() }: AttemptOptions,
): Promise<Outcome | undefined> {
  const plan = withCurrentSender(record.mails[position] as MailPlan, form);
  try {
    const { id } = record;
    const reason =
      plan.kind === 'receipt' &&
      (await receiptObjection(services.table, form, id, plan.to[0]?.address ?? ''));
    if (reason) return { kind: 'skipped', reason };
    const mail = await buildMail(plan, record, form, services, atHand);
    const signal = await turn(everyoneIn(plan).length);
    if (!signal) return undefined;
    const tags = { [REFERENCE_TAG]: encodeReference({ form: record.form, id, position }) };
    return { kind: 'sent', messageId: await services.mailer.send({ ...mail, tags }, signal) };
  } catch (error) {
    return { kind: classify(error as Error), error: error as Error };
  }
}

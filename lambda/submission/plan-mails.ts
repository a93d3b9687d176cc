import type { MailPlan, Note } from '../delivery/mail-plan.ts';
import type { Mailbox } from '../delivery/mailboxes.ts';
import type { Translation } from '../dialects/dialect.ts';
import { optionsOf } from '../forms/settings.ts';
import { oneLine, toText } from '../render/pieces.ts';
import type { Renderer } from '../render/renderer.ts';
import { asciiEmail } from '../rules/email.ts';
import { renderedMailboxes, shortened, visitorMailbox } from './addresses.ts';
import type { Audience } from './recipients.ts';
import { ownersRenderer, type Stamp, type Visit, visitorsRenderer } from './visit.ts';

/** SES refuses a mail whose headers are very long. */
const MOST_SUBJECT_CHARACTERS = 500;
const MOST_LEFT_OUT_CHARACTERS = 10_000;

async function sender(renderer: Renderer, key: string, source = ''): Promise<Mailbox> {
  const [rendered] = renderedMailboxes(await renderer.setting(key, source)).owners;
  // Should its Liquid fail, the address that the owner wrote still serves.
  return rendered ?? { name: '', address: /[\w.+-]+@[\w.-]+/.exec(source)?.[0] ?? '' };
}

async function replyAddress(renderer: Renderer, key: string, source?: string): Promise<Mailbox | undefined> {
  const { owners, chosen } = renderedMailboxes(await renderer.setting(key, source));
  return [...owners, ...chosen].find(({ address }) => asciiEmail(address));
}

async function subjectLine(
  renderer: Renderer,
  key: string,
  source: string | undefined,
  otherwise: string,
): Promise<string> {
  const text = oneLine(toText((await renderer.setting(key, source)) ?? [])) || oneLine(otherwise);
  const mark = renderer.form.settings.ticket ? `[#${renderer.view.ticket}] ` : '';
  return shortened(text.startsWith(mark) ? text : mark + text, MOST_SUBJECT_CHARACTERS);
}

/** A visitor may have typed a control field. When no header carries it, the body does. */
function notesFor({ controls, wishes }: Translation, plan: MailPlan, leftOut: string[]): Note[] {
  const notes: Note[] = [];
  function noteControls(
    text: Note['text'],
    wish: string | undefined,
    isCarried: (value: string) => boolean,
  ): void {
    const source = controls.find(([, value]) => value.trim() === wish)?.[0].toLowerCase();
    for (const [position, [name, value]] of controls.entries()) {
      if (name.toLowerCase() === source && value.trim() && !isCarried(value.trim()))
        notes.push({ text, value: position });
    }
  }
  noteControls(
    'mail_reply_to',
    wishes.visitorEmail,
    (value) => !!plan.template && plan.replyTo?.address === value,
  );
  noteControls('mail_own_subject', wishes.subject, (value) => plan.subject.includes(oneLine(value)));
  if (leftOut.length > 0) {
    notes.push({
      text: 'mail_left_out',
      value: shortened(oneLine(leftOut.join(', ')), MOST_LEFT_OUT_CHARACTERS),
    });
  }
  return notes;
}

/** The owner's mail comes first, so that it is the one that goes when SES lets only one through. */
export async function planMails(
  visit: Visit,
  audience: Audience | undefined,
  stamp: Stamp,
): Promise<MailPlan[]> {
  const { name, settings, say } = visit.form;
  const { wishes } = visit;
  const visitor = visitorMailbox(wishes.visitorEmail, wishes.visitorName);
  const mail = optionsOf(settings.mail);
  const receipt = optionsOf(settings.receipt);
  const plans: MailPlan[] = [];

  if (mail && audience) {
    const renderer = ownersRenderer(visit, stamp);
    const { leftOut, ...recipients } = audience;
    const plan: MailPlan = {
      kind: 'owner',
      from: await sender(renderer, 'mail.from', mail.from),
      ...recipients,
      replyTo: (await replyAddress(renderer, 'mail.reply_to', mail.reply_to)) ?? visitor,
      subject: await subjectLine(
        renderer,
        'mail.subject',
        mail.subject,
        wishes.subject ?? say('mail_subject', { form: name }),
      ),
      priority: mail.priority,
      template: mail.template,
    };
    plans.push({ ...plan, notes: notesFor(visit, plan, leftOut) });
  }
  if (receipt && visitor) {
    const renderer = visitorsRenderer(visit, stamp);
    const from = await sender(renderer, 'receipt.from', receipt.from ?? mail?.from);
    plans.push({
      kind: 'receipt',
      from,
      // No display name: it would carry a stranger's words to whoever owns the address.
      to: [{ name: '', address: visitor.address }],
      cc: [],
      bcc: [],
      replyTo: await replyAddress(renderer, 'receipt.reply_to', receipt.reply_to),
      subject: await subjectLine(renderer, 'receipt.subject', receipt.subject, say('receipt_subject')),
      template: receipt.template,
    });
  }
  return plans;
}

import { everyoneIn, type Recipients } from '../delivery/mail-plan.ts';
import { type Mailbox, parseMailboxes } from '../delivery/mailboxes.ts';
import type { Wishes } from '../dialects/dialect.ts';
import { optionsOf } from '../forms/settings.ts';
import { isAllowedAddress } from '../guards/allow-lists.ts';
import { refusal } from '../refusal.ts';
import type { Renderer } from '../render/renderer.ts';
import { displayName, type RenderedMailboxes, renderedMailboxes, shortened } from './addresses.ts';

export interface Audience extends Recipients {
  /** What the request named and did not get. */
  leftOut: string[];
}

const KINDS = ['to', 'cc', 'bcc'] as const;
/** SES refuses a mail with more. */
export const MOST_RECIPIENTS = 50;
/** Fifty addresses with their names fit in this. A longer list is no honest one, and is slow to parse. */
const MOST_LIST_CHARACTERS = 8000;

function wishedMailboxes(lists: string[] = []): Mailbox[] {
  const text = lists.join(', ');
  if (text.length > MOST_LIST_CHARACTERS)
    return [{ name: '', address: shortened(text, MOST_LIST_CHARACTERS) }];
  const { valid, invalid } = parseMailboxes(text);
  return [...valid, ...invalid.map((address) => ({ name: '', address }))];
}

/** The owner's lists win. A request fills only those left unset, and only with allowed addresses. */
export async function chooseRecipients(wishes: Wishes, renderer: Renderer): Promise<Audience | undefined> {
  const { settings } = renderer.form;
  const mail = optionsOf(settings.mail);
  if (!mail) return undefined;
  const written: RenderedMailboxes[] = await Promise.all(
    KINDS.map(async (kind) =>
      renderedMailboxes(await renderer.setting(`mail.${kind}`, mail[kind]?.join(', '))),
    ),
  );
  const owners = written.flatMap((list) => list.owners);
  const allowed = [...owners.map(({ address }) => address), ...(settings.allow?.recipients ?? [])];

  const audience: Audience = { to: [], cc: [], bcc: [], leftOut: [] };
  const taken = new Set<string>();
  function add(kind: (typeof KINDS)[number], { name, address }: Mailbox, mayHaveIt: boolean): void {
    if (taken.has(address.toLowerCase())) return;
    if (mayHaveIt && taken.size < MOST_RECIPIENTS) {
      taken.add(address.toLowerCase());
      audience[kind].push({ name: displayName(name), address });
    } else audience.leftOut.push(address);
  }

  // The owner's come first, so that a request can neither crowd them out nor move one from Bcc to Cc.
  for (const [at, kind] of KINDS.entries())
    for (const mailbox of written[at]?.owners ?? []) add(kind, mailbox, true);
  for (const [at, kind] of KINDS.entries()) {
    for (const mailbox of written[at]?.chosen ?? [])
      add(kind, mailbox, isAllowedAddress(mailbox.address, allowed));
    for (const mailbox of wishedMailboxes(wishes[kind])) {
      add(kind, mailbox, !mail[kind] && isAllowedAddress(mailbox.address, allowed));
    }
  }
  if (everyoneIn(audience).length === 0) throw refusal('recipient_not_allowed');
  return audience;
}

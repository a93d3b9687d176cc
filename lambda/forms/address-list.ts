import { type Mailbox, parseMailboxes } from '../delivery/mailboxes.ts';

const contentLines = (text: string): string[] =>
  text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith('#'));

const ADDRESS_ITEM = /^"?(?:[^<>@]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@"]+@[^\s<>@"]+(?: *\(.*\)|:.*)?)"?$/;

/** By content, because a list may have any name. Most of its lines have an address as a whole item. */
export function isAddressList(text: string): boolean {
  const lines = contentLines(text.slice(0, 100_000));
  const listing = lines.filter((line) =>
    line.split(/[,;\t|]/).some((item) => item.length < 400 && ADDRESS_ITEM.test(item.trim())),
  );
  return listing.length > lines.length / 2;
}

/** One to a line, or several with commas between. */
export const addressesIn = (text: string): Mailbox[] =>
  contentLines(text).flatMap((line) => parseMailboxes(line).valid);

/** The path in an entry such as `file:lists/members.txt`. */
export const listPath = (entry: string): string | undefined => /^file:\s*(.*)$/is.exec(entry.trim())?.[1];

import PostalMime, { type Attachment, type Email } from 'postal-mime';
import type { Mailbox, StoredMail } from './mailbox.ts';

export interface OpenedMail extends StoredMail {
  content: Email;
}

export async function openMail(mailbox: Mailbox, id: string): Promise<OpenedMail | undefined> {
  const mail = await mailbox.get(id);
  return mail && { ...mail, content: await PostalMime.parse(mail.raw) };
}

export function subjectOf({ content }: OpenedMail): string {
  return content.subject?.trim() || '(no subject)';
}

export function attachmentBytes({ content }: Attachment): Buffer {
  return typeof content === 'string' ? Buffer.from(content) : Buffer.from(new Uint8Array(content));
}

/** The HTML part with its embedded images in place, and links that open outside the frame. */
export function standaloneHtml({ content }: OpenedMail): string {
  const withImages = (content.html ?? '').replace(/(?<=["'(=])cid:([^"')\s>]+)/g, (reference, id: string) => {
    const image = content.attachments.find(({ contentId }) => contentId === `<${id}>`);
    if (!image || !/^image\/[\w.+-]+$/.test(image.mimeType)) return reference;
    return `data:${image.mimeType};base64,${attachmentBytes(image).toString('base64')}`;
  });
  // At the end, since anything before the doctype would change how the mail is laid out.
  return `${withImages}<base target="_blank">`;
}

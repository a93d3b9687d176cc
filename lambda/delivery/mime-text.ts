import * as base64 from 'nodemailer/lib/base64';
import type MimeNode from 'nodemailer/lib/mime-node';
import * as quotedPrintable from 'nodemailer/lib/qp';

const LINE_LENGTH = 76;

function bodyOf(node: MimeNode): string {
  if (node.multipart) {
    const parts = node.childNodes.map((child) => `--${node.boundary}\r\n${partText(child)}\r\n`);
    return `${parts.join('')}--${node.boundary}--\r\n`;
  }
  const content = (node.content ?? '') as string | Buffer;
  const encoding = node.getTransferEncoding();
  const codec = encoding === 'base64' ? base64 : encoding === 'quoted-printable' && quotedPrintable;
  return codec ? codec.wrap(codec.encode(content), LINE_LENGTH) : content.toString();
}

/** The headers come first, because building them is what gives a multipart its boundary. */
const partText = (node: MimeNode): string => `${node.buildHeaders()}\r\n\r\n${bodyOf(node)}`;

/** What the library's own `build` gives for content that is at hand, without the streams that are most of its time. */
export function mimeText(root: MimeNode): string {
  const text = partText(root);
  return text.endsWith('\r\n') ? text : `${text}\r\n`;
}

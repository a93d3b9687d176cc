import { decodeWords } from 'postal-mime';
import { type Html, html } from '../../lambda/render/html.ts';
import { devPage, timeElement } from './dev-pages.ts';
import { attachmentBytes, type OpenedMail, subjectOf } from './mail-content.ts';

const MAIN_HEADERS = ['From', 'To', 'Cc', 'Reply-To'];
/** Megabytes of base64 make a page crawl. */
const SHOWN_SOURCE_BYTES = 256 * 1024;

type Row = [label: string, value: string | Html];

export function mailPage(mail: OpenedMail): string {
  const { text, html: htmlPart } = mail.content;
  return devPage(
    subjectOf(mail),
    html`${headerSection(mail)}${attachmentSection(mail)}
      <h2>Text</h2>
      ${text ? html`<pre dir="auto">${text}</pre>` : html`<p>This mail has no text part.</p>`}
      <h2>HTML</h2>
      ${htmlPart ? htmlFrame(mail) : html`<p>This mail has no HTML part.</p>`}
      ${sourceSection(mail)}`,
  );
}

function headerSection({ content: { headers }, source, destinations, tags, receivedAt }: OpenedMail): Html {
  const main = MAIN_HEADERS.flatMap((name) =>
    headers
      .filter(({ key }) => key === name.toLowerCase())
      .map(({ value }): Row => [name, decodeWords(value)]),
  );
  const all = headers.map(({ originalKey, value }): Row => [originalKey, decodeWords(value)]);
  const tagRows = Object.entries(tags).map(([name, value]): Row => [`SES tag ${name}`, value]);
  return html`${definitions([...main, ['Envelope to', destinations.join(', ')], ['Received', timeElement(receivedAt)]])}
    <details><summary>All headers</summary>${definitions([...all, ['Envelope from', source], ...tagRows])}</details>`;
}

function definitions(rows: Row[]): Html {
  return html`<dl class="headers">${rows.map(([label, value]) => html`<dt>${label}</dt><dd>${value}</dd>`)}</dl>`;
}

function attachmentSection({ id, content: { attachments } }: OpenedMail): Html {
  if (attachments.length === 0) return html``;
  const rows = attachments.map((attachment, position) => {
    const size = attachmentBytes(attachment).length.toLocaleString('en-GB');
    return html`<li><a href="/inbox/${id}/attachments/${position}">${attachment.filename || '(no name)'}</a>
      <span class="aside">${attachment.mimeType}, ${size} bytes</span></li>`;
  });
  return html`<h2>Attachments</h2><ul class="rows">${rows}</ul>`;
}

function htmlFrame({ id }: OpenedMail): Html {
  return html`<iframe title="The mail as HTML" src="/inbox/${id}/html"
      sandbox="allow-popups allow-popups-to-escape-sandbox"></iframe>
    <p class="aside">Scripts and remote images are blocked.</p>`;
}

function sourceSection({ id, raw }: OpenedMail): Html {
  const label =
    raw.length > SHOWN_SOURCE_BYTES ? `Show the first ${SHOWN_SOURCE_BYTES / 1024} KiB` : 'Show the source';
  return html`<h2>Source</h2>
    <details><summary>${label}</summary><pre>${raw.toString('utf8', 0, SHOWN_SOURCE_BYTES)}</pre></details>
    <p><a href="/inbox/${id}/source">Download the whole mail as .eml</a></p>`;
}

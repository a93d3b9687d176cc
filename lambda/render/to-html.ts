import { escapeHtml } from './html.ts';
import { HtmlPosition } from './html-position.ts';
import { type Piece, percentEncode, type Value } from './pieces.ts';

const URL_ATTRIBUTES = new Set(['href', 'src', 'action', 'formaction', 'data', 'poster', 'xlink:href']);

const hex4 = (char: string): string => char.charCodeAt(0).toString(16).padStart(4, '0');
const ASCII_PUNCTUATION = /[^\w\u00a0-\u2027\u202a-\uffff]/g;

const asEntities = (text: string): string =>
  text.replace(ASCII_PUNCTUATION, (char) => `&#${char.charCodeAt(0)};`);
const forStyle = (text: string): string =>
  text.replace(/[^\w #.%,\u00a0-\uffff-]/g, (char) => `\\00${hex4(char)}`);

function forScript({ text, encoded }: Value): string {
  return text.replace(encoded === 'json' ? /[<>&'`$]/g : ASCII_PUNCTUATION, (char) => `\\u${hex4(char)}`);
}

/** `following` is the rest of the URL, since a scheme could be put together from several values. */
function forUrl(value: Value, before: string, following: string): string {
  if (/[?#]/.test(before)) return value.encoded === 'url' ? value.text : percentEncode(value.text);
  if (/^\s*javascript:/i.test(before)) return forScript(value);
  // Browsers skip white space and control characters when they look for the scheme.
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(
    (before + value.text + following).replace(/[\s\p{Cc}]/gu, ''),
  )?.[1];
  const isSafe = !scheme || before.includes(':') || /^(?:https?|mailto|tel)$/i.test(scheme);
  return isSafe ? value.text : `#${percentEncode(value.text)}`;
}

function forAttribute(value: Value, position: HtmlPosition, following: () => string): string {
  const { attribute } = position;
  if (attribute.startsWith('on')) return forScript(value);
  if (attribute === 'style') return forStyle(value.text);
  if (attribute === 'srcdoc') return asEntities(value.text);
  return URL_ATTRIBUTES.has(attribute) ? forUrl(value, position.value, following()) : value.text;
}

function escapeAt(position: HtmlPosition, value: Value, following: () => string): string {
  const { state, element } = position;
  if (state === 'value' || position.opensBareValue) {
    return (position.quote ? escapeHtml : asEntities)(forAttribute(value, position, following));
  }
  // Between attributes a word such as `checked` is fine, but it must not name a handler.
  if (state === 'tag') return asEntities(value.text).replace(/^o(?=n)/i, '&#111;');
  if (state === 'rawText' && element === 'script') return forScript(value);
  if (state === 'rawText' && element === 'style') return forStyle(value.text);
  if (state === 'comment') return escapeHtml(value.text).replaceAll('-', '&#45;');
  const escaped = escapeHtml(value.text);
  return position.opensTag ? escaped.replace(/^[a-z!/?]/i, (char) => `&#${char.charCodeAt(0)};`) : escaped;
}

/** Escapes each value for the place where it stands: text, an attribute, a URL, a script or a style. */
export function toHtml(pieces: readonly Piece[]): string {
  const position = new HtmlPosition();
  const startOf = (piece: Piece): string => (typeof piece === 'string' ? piece : piece.text).slice(0, 40);
  let output = '';
  pieces.forEach((piece, index) => {
    const rest = (): Piece[] => pieces.slice(index + 1, index + 12);
    let markup =
      typeof piece === 'string' ? piece : escapeAt(position, piece, () => rest().map(startOf).join(''));
    // With nothing after its `=`, an attribute would take the next one as its value.
    if (
      !markup &&
      position.opensBareValue &&
      typeof rest()[0] === 'string' &&
      /^[\s>]/.test(rest()[0] as string)
    ) {
      markup = '""';
    }
    position.advance(markup);
    output += markup;
  });
  return output;
}

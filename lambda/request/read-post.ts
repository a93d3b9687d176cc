import { decode, isKnownCharset, utf16Order } from '../charsets.ts';
import { refusal } from '../refusal.ts';
import { isJsonType, parseContentType } from './content-type.ts';
import { parseJson } from './json.ts';
import { formatBytes, LIMITS, withinLimits } from './limits.ts';
import { parseMultipart, type RawFile } from './multipart.ts';
import { parsePlainText } from './plain-text.ts';
import type { Field, HttpRequest, Post, RawField, Upload } from './request.ts';
import { parseUrlencoded } from './urlencoded.ts';

function declared(charset: string | undefined): string | undefined {
  if (charset && !isKnownCharset(charset)) throw refusal('unsupported_charset', { charset });
  return charset;
}

/** A browser fills a hidden `_charset_` field with the page's encoding. It never posts in UTF-16. */
function usableHint(hint: string | undefined): string | undefined {
  return hint && isKnownCharset(hint) && !new TextDecoder(hint).encoding.startsWith('utf-16')
    ? hint
    : undefined;
}

function toUpload(file: RawFile, charset: string | undefined): Upload {
  // Old browsers send the whole path.
  const filename = decode(file.filename, charset).split(/[\\/]/).pop() || 'file';
  return { field: decode(file.name, charset), filename, contentType: file.contentType, bytes: file.value };
}

function decodeAll(fields: RawField[], files: RawFile[], stated?: string, formCharset?: string): Post {
  const hint = fields.find(({ name }) => name.toString('latin1').toLowerCase() === '_charset_');
  const charset = stated ?? usableHint(hint?.value.toString('latin1')) ?? formCharset;
  const decodeField = (field: RawField): Field => [
    decode(field.name, charset),
    decode(field.value, declared(field.charset) ?? charset),
  ];
  return {
    fields: withinLimits(fields.map(decodeField)),
    uploads: files.map((file) => toUpload(file, charset)),
  };
}

function readPlainText(body: Buffer, stated?: string, formCharset?: string): Field[] {
  const hint = /^_charset_=([\w-]+)/im.exec(body.toString('latin1'))?.[1];
  const text = decode(body, stated ?? usableHint(hint) ?? formCharset).replace(/^\uFEFF/, '');
  // This is what fetch() sends when a script passes JSON and sets no Content-Type.
  return withinLimits(/^\s*\{\s*"/.test(text) ? parseJson(text) : parsePlainText(text));
}

/** The body's fields in posted order, in the page's encoding. */
export function readPost({ headers, body }: HttpRequest, formCharset?: string): Post {
  if (body.length > LIMITS.requestBytes) {
    throw refusal('request_too_big', { limit: formatBytes(LIMITS.requestBytes) });
  }
  if (body.length === 0) return { fields: [], uploads: [] };
  const { essence, boundary, ...parameters } = parseContentType(headers['content-type']);
  const charset = declared(parameters.charset);

  if (essence === 'application/x-www-form-urlencoded') {
    return decodeAll(parseUrlencoded(body), [], charset, formCharset);
  }
  if (essence === 'multipart/form-data') {
    const { fields, files } = parseMultipart(body, boundary);
    return decodeAll(fields, files, charset, formCharset);
  }
  if (essence === 'text/plain') return { fields: readPlainText(body, charset, formCharset), uploads: [] };
  if (isJsonType(essence)) {
    const text = decode(body, charset ?? utf16Order(body)).replace(/^\uFEFF/, '');
    return { fields: withinLimits(parseJson(text)), uploads: [] };
  }
  throw refusal('unsupported_type');
}

import { isJsonType, parseContentType } from '../request/content-type.ts';
import type { HttpReply, HttpRequest } from '../request/request.ts';

const COMMON_HEADERS = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  // With no referrer at all, a browser would post from our own page with `Origin: null`.
  'referrer-policy': 'strict-origin-when-cross-origin',
};

export function wantsJson({ headers }: HttpRequest): boolean {
  return (
    /application\/json(?!\s*;\s*q=0(?![.\d]*[1-9]))/i.test(headers.accept ?? '') ||
    isJsonType(parseContentType(headers['content-type']).essence) ||
    // Android's WebView adds this header to ordinary page loads.
    (headers['x-requested-with'] !== undefined && headers['sec-fetch-mode'] !== 'navigate')
  );
}

export function jsonReply(status: number, value: object): HttpReply {
  const headers = { ...COMMON_HEADERS, 'content-type': 'application/json; charset=utf-8' };
  return { status, headers, body: JSON.stringify(value) };
}

export function redirectReply(location: string): HttpReply {
  return { status: 303, headers: { ...COMMON_HEADERS, location }, body: '' };
}

export function pageReply(status: number, body: string): HttpReply {
  return { status, headers: { ...COMMON_HEADERS, 'content-type': 'text/html; charset=utf-8' }, body };
}

export function withHeaders(reply: HttpReply, headers: Record<string, string>): HttpReply {
  return { ...reply, headers: { ...reply.headers, ...headers } };
}

import type { IncomingMessage } from 'node:http';

/** Path and query as they were sent. `URL` would resolve dot segments and read `//a` as a host. */
export function requestTarget({ url = '/' }: IncomingMessage): { path: string; query: string } {
  const mark = url.indexOf('?');
  return mark < 0 ? { path: url, query: '' } : { path: url.slice(0, mark), query: url.slice(mark + 1) };
}

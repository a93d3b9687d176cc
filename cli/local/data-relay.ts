import type { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { listen } from './listen.ts';

export interface DataAccess {
  /** A DynamoDB endpoint on which the table is ready. */
  endpoint: string;
  close(): Promise<void>;
}

const FORWARDED_HEADERS = ['authorization', 'content-type', 'x-amz-date', 'x-amz-target'];
const MAX_ATTEMPTS = 5;

/**
 * An endpoint that outlives the one behind it. A command may borrow the database from `dev` or from another
 * command, and either may end first; then `connect` finds the next holder, or becomes it.
 */
export async function relayData(connect: () => Promise<DataAccess>): Promise<DataAccess> {
  let upstream = connect();
  await upstream;

  async function forward(request: IncomingMessage): Promise<{ status: number; body: Buffer }> {
    const body = await buffer(request);
    const headers = FORWARDED_HEADERS.map((name): [string, string] => [name, String(request.headers[name])]);
    for (let attempt = 1; ; attempt++) {
      const tried = upstream;
      const access = await tried;
      try {
        const answer = await fetch(access.endpoint, { method: 'POST', headers, body });
        return { status: answer.status, body: Buffer.from(await answer.arrayBuffer()) };
      } catch (error) {
        if (attempt === MAX_ATTEMPTS) throw error;
        if (upstream === tried) upstream = access.close().then(connect);
      }
    }
  }

  const relay = await listen(async (request, response) => {
    if (request.headers.origin) return response.writeHead(403).end();
    const { status, body } = await forward(request);
    return response.writeHead(status, { 'content-type': 'application/x-amz-json-1.0' }).end(body);
  });
  return {
    endpoint: relay.url,
    async close() {
      await relay.close();
      await (await upstream.catch(() => undefined))?.close();
    },
  };
}

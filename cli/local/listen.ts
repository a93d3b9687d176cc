import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface LocalServer {
  url: string;
  /** Stops listening and ends open connections. */
  close(): Promise<void>;
}

export type Listener = (request: IncomingMessage, response: ServerResponse) => unknown;

const BACKLOG = 4096;

/** Serves on the loopback address. Port 0 picks a free one. */
export function listen(listener: Listener, port = 0): Promise<LocalServer> {
  const server = createServer(async (request, response) => {
    try {
      await listener(request, response);
    } catch (error) {
      if (request.socket.destroyed) return;
      console.error(error);
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end();
    }
  });
  return bind(server, port);
}

/** Like `listen`, for a server that a library made. */
export async function bind(server: Server, port = 0): Promise<LocalServer> {
  // A server that drops idle connections races with clients that reuse them, and a lost race is a reset.
  server.keepAliveTimeout = 0;
  server.listen({ host: '127.0.0.1', port, backlog: BACKLOG });
  await once(server, 'listening');
  let closed: Promise<void> | undefined;
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      closed ??= new Promise((resolve, reject) => {
        server.close((error) => (error ? reject(error) : resolve()));
        server.closeAllConnections();
      });
      return closed;
    },
  };
}

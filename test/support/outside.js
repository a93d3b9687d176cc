import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { afterAll } from 'vitest';
import { listen } from '../../cli/local/listen.ts';

const SECRETS = { CAPTCHA_SECRET: 'captcha-key', AKISMET_KEY: 'akismet-key' };

/** Answers A queries from `zone`, a map of name to address. A name that maps to null gets no answer at all. */
async function startDns(zone) {
  const socket = createSocket('udp4').on('message', (query, peer) => {
    const labels = [];
    let at = 12;
    for (; query[at] > 0; at += query[at] + 1)
      labels.push(query.toString('latin1', at + 1, at + 1 + query[at]));
    const address = zone[labels.join('.').toLowerCase()];
    if (address === null) return;
    const header = [query[0], query[1], 0x81, address ? 0x80 : 0x83, 0, 1, 0, address ? 1 : 0, 0, 0, 0, 0];
    const answer = address ? [0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 0, 0, 4, ...address.split('.').map(Number)] : [];
    socket.send(Buffer.from([...header, ...query.subarray(12, at + 5), ...answer]), peer.port, peer.address);
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return socket;
}

/** Stand-ins for the captcha, Akismet and DNS services. `answer(call)` gives `[status, body]`, or nothing to hang. */
export function useOutside() {
  const outside = { calls: [], zone: {}, answer: () => [500, ''] };
  const running = [];
  afterAll(() => Promise.all(running.map((server) => server.close())));
  outside.siteOptions = async () => {
    const server = await listen(async (request, response) => {
      const call = {
        service: request.url.slice(1),
        type: request.headers['content-type'],
        ...Object.fromEntries(new URLSearchParams(await text(request))),
      };
      outside.calls.push(call);
      const [status, body] = outside.answer(call) ?? [];
      if (status) response.writeHead(status).end(typeof body === 'string' ? body : JSON.stringify(body));
    });
    const dns = await startDns(outside.zone);
    running.push(server, dns);
    const urls = Object.fromEntries(
      ['turnstile', 'hcaptcha', 'recaptcha', 'akismet'].map((name) => [name, `${server.url}/${name}`]),
    );
    return {
      overrides: {
        outside: { urls, dnsServers: [`127.0.0.1:${dns.address().port}`] },
        readSecret: async (name) => SECRETS[name],
      },
    };
  };
  return outside;
}

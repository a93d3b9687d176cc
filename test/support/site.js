import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { simpleParser } from 'mailparser';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import { startLocalStack } from '../../cli/local/local-stack.ts';
import { openTable } from '../../lambda/aws/table.ts';
import { RecordStore } from '../../lambda/records/record-store.ts';

export const SITE = 'https://www.example.com';
export const MAIL = { from: 'Example site <forms@example.com>', to: 'owner@example.com' };

/** Writes `{ path: text, bytes or data }` below a folder. Data becomes YAML. */
export function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(
      join(folder, path),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : stringify(content),
    );
  }
}

/** A folder that is removed when the test ends. */
export function tempFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'formdocket-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  writeFiles(folder, files);
  return folder;
}

/** Fields as an object or pairs are urlencoded; text, bytes and FormData go as they are. */
export async function post(url, body, headers = {}, method = 'POST') {
  const isRaw = typeof body === 'string' || Buffer.isBuffer(body);
  const response = await fetch(url, {
    method,
    redirect: 'manual',
    headers: { ...(isRaw && { 'content-type': 'application/x-www-form-urlencoded' }), ...headers },
    body: isRaw || body === undefined || body instanceof FormData ? body : new URLSearchParams(body),
  });
  const text = await response.text();
  const json = response.headers.get('content-type')?.includes('json') && text ? JSON.parse(text) : undefined;
  return { status: response.status, headers: Object.fromEntries(response.headers), text, json };
}

/** Read with mailparser, which shares no MIME writing with the product. */
export async function parseMail({ raw, source, destinations, tags }) {
  const mail = await simpleParser(raw, { skipHtmlToText: true, skipTextToHtml: true });
  return Object.assign(mail, { raw: raw.toString('latin1'), source, destinations, tags });
}

/** The whole product on loopback, in this process. */
export async function startSite(files = {}, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'formdocket-'));
  const [templates, data] = [join(folder, 'templates'), join(folder, 'data')];
  writeFiles(templates, files);
  const logs = [];
  const metrics = [];
  const telemetry = {
    log: (level, message, details) => logs.push({ level, message, ...details }),
    metric: (name, value = 1) => metrics.push({ name, value }),
  };
  // Whatever a test leaves unset leads to a closed port on this machine, never to the real service.
  const urls = Object.fromEntries(
    ['turnstile', 'hcaptcha', 'recaptcha', 'akismet'].map((name) => [name, 'http://127.0.0.1:9']),
  );
  const overrides = { outside: { urls, dnsServers: ['127.0.0.1:9'] }, ...options.overrides };
  const stack = await startLocalStack({ templates, data, port: 0, telemetry, ...options, overrides });
  const store = new RecordStore(openTable(stack.runtime.table, stack.runtime.clients.dynamodb));
  let forms = 0;

  const site = {
    ...stack,
    templates,
    data,
    logs,
    metrics,
    store,
    write: (more) => writeFiles(templates, more),
    post: (name, body, headers) => post(`${stack.url}/f/${name}`, body, headers),
    async records(name) {
      const records = [];
      for await (const record of store.list(name)) records.push(record);
      return records;
    },
    async mails(name) {
      const all = await stack.mailbox.list();
      return Promise.all(
        all.filter(({ raw }) => !name || raw.includes(`X-Formdocket-Form: ${name}\r`)).map(parseMail),
      );
    },
    /** A new form that mails owner@example.com, unless the settings say otherwise. */
    form(settings = {}, folderFiles = {}) {
      const name = `form${++forms}`;
      const url = `${stack.url}/f/${name}`;
      const write = (more) => writeFiles(join(templates, name), more);
      const mail = settings.mail === false ? false : { ...MAIL, ...settings.mail };
      write({ 'form.yaml': { rate_limit: false, ...settings, mail }, ...folderFiles });
      return {
        name,
        url,
        write,
        post: (body, headers) => post(url, body, headers),
        ask: (body, headers) => post(url, body, { accept: 'application/json', ...headers }),
        get: (headers, query = '') => post(url + query, undefined, headers, 'GET'),
        records: () => site.records(name),
        mails: () => site.mails(name),
        logs: () => logs.filter((entry) => entry.form === name),
      };
    },
    async close() {
      await stack.close();
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    },
  };
  return site;
}

/** One site for all the tests of a file. */
export function useSite(files, options) {
  const site = {};
  beforeAll(async () =>
    Object.assign(site, await startSite(files, typeof options === 'function' ? await options() : options)),
  );
  afterAll(() => site.close?.());
  return site;
}

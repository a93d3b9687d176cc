// node bench/growth.js: time and memory at 1, 10 and 100 times the usual input, and just past each limit.
import { HARDWARE, inRoot, OURS, quantile, startServices } from './services.js';

const SCALES = [1, 10, 100];
const POSTS = 9;
const HOUR = 3_600_000;
const MAIL = 'mail: { to: owner@example.com }';
const services = await startServices();

const fields = (count) =>
  new URLSearchParams(Array.from({ length: count }, (_, n) => [`field${n}`, 'An answer']));
const text = (bytes) => new URLSearchParams({ m: ''.padEnd(bytes, 'Some <words> & more.\n') });
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

async function warmPost(form, body) {
  const job = { forms: [form], posts: POSTS, ...(await services.posting(body)) };
  const { times, peakMegabytes } = await services.run(OURS, job);
  return [quantile(times.slice(1), 0.5), peakMegabytes];
}

function withTemplate(bytes) {
  const line = '<p>{% if fields.field1 %}You wrote: <b>{{ fields.field1 | upcase }}</b>{% endif %}</p>\n';
  services.writeForm('template', {
    'form.yaml': 'mail: { to: owner@example.com, template: mail.html }',
    'mail.html': line.repeat(bytes / line.length),
  });
  return warmPost('template', fields(10));
}

async function postToEachOf(count) {
  const forms = Array.from({ length: count }, (_, n) => `one-of-${count}-${n}`);
  for (const name of forms) services.writeForm(name, { 'form.yaml': MAIL });
  const { times, peakMegabytes } = await services.run(OURS, { forms, posts: count });
  return [sum(times), peakMegabytes];
}

async function sweepBacklog(count) {
  services.isSesDown = true;
  await services.run(OURS, { posts: count });
  Object.assign(services, { isSesDown: false, mails: 0 });
  const more = { FORMDOCKET_SEND_RATE: '100000' };
  const swept = await services.run(inRoot('dist/lambda/sweep.mjs'), { clockAhead: HOUR }, { more });
  if (services.mails !== count) throw new Error(`The sweep sent ${services.mails} of ${count} mails`);
  return [swept.times[0], swept.peakMegabytes];
}

const GROWTH = {
  'fields (10), a warm post': (scale) => warmPost('plain', fields(10 * scale)),
  'text (2.5 KB), a warm post': (scale) => warmPost('plain', text(2500 * scale)),
  'template (2 KB), a warm post': (scale) => withTemplate(2000 * scale),
  'forms (10), a post to each': (scale) => postToEachOf(10 * scale),
  'backlog (20), one sweep': (scale) => sweepBacklog(20 * scale),
};

function files(count, bytes) {
  const data = new FormData();
  for (let n = 0; n < count; n++) data.append('file', new Blob([Buffer.alloc(bytes)]), `${n}.bin`);
  return data;
}

const PAST_LIMITS = {
  '4 MiB in all': [files(1, 4 * 1024 * 1024)],
  '256 KiB of text': [text(256 * 1024)],
  '2,000 fields': [fields(2001)],
  '2,000 fields, with a million': [
    'a=1&'.repeat(1_000_000),
    { 'content-type': 'application/x-www-form-urlencoded' },
  ],
  '20 files': [files(21, 1000)],
  'JSON 16 deep': [`${'{"a":'.repeat(17)}1${'}'.repeat(17)}`, { 'content-type': 'application/json' }],
};

async function refusal(body, headers) {
  const job = {
    forms: ['plain'],
    posts: POSTS,
    mayBeRefused: true,
    ...(await services.posting(body, headers)),
  };
  const { times, status, peakMegabytes } = await services.run(OURS, job, {
    flags: ['--max-old-space-size=48'],
  });
  if (status < 400 || status >= 500) throw new Error(`Answered ${status}, not a refusal`);
  return {
    status,
    'warm ms': Number(quantile(times.slice(1), 0.5).toFixed(1)),
    'peak MB': Math.round(peakMegabytes),
  };
}

try {
  services.writeForm('plain', { 'form.yaml': `${MAIL}\nuploads: true` });
  // Unmeasured, for the services' own warming up.
  await services.run(OURS, { posts: 100 });
  const [growth, refusals] = [{}, {}];
  for (const [name, measure] of Object.entries(GROWTH)) {
    growth[name] = {};
    for (const scale of SCALES) {
      const [milliseconds, megabytes] = await measure(scale);
      growth[name][`× ${scale}`] = `${Math.round(milliseconds)} ms, ${Math.round(megabytes)} MB`;
    }
  }
  for (const [name, post] of Object.entries(PAST_LIMITS)) refusals[`past ${name}`] = await refusal(...post);
  console.log(`${HARDWARE}, Node 24`);
  console.table(growth);
  console.table(refusals);
} finally {
  await services.close();
}

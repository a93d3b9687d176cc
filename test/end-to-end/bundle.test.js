import { execFile } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Template } from 'aws-cdk-lib/assertions';
import { expect, test } from 'vitest';
import { Formdocket } from '../../infra/index.ts';
import { ENV } from '../../lambda/deployment.ts';
import { assetFolder, functionNamed, newStack, propertiesOf } from '../infra/stacks.js';
import { gatewayEvent, multipart } from '../support/bodies.js';
import { ROOT } from '../support/command.js';
import { tempFolder, useSite } from '../support/site.js';

const site = useSite();

/** Runs a function as Lambda would: the bundle alone, far from any node_modules, set up by its environment. */
async function invoke(name, event, variables = {}) {
  const cwd = tempFolder({
    'invoke.mjs': `const { handler } = await import('./${name}.mjs');
      const result = await handler(JSON.parse(process.argv[2]), { getRemainingTimeInMillis: () => 20000 });
      console.log(JSON.stringify({ result, node: process.version }));
      process.exit();`,
  });
  cpSync(join(ROOT, 'dist/lambda'), cwd, { recursive: true });
  const { clients, ...runtime } = site.runtime;
  const env = { ...process.env, ...variables };
  for (const [key, variable] of Object.entries(ENV)) if (runtime[key]) env[variable] = runtime[key];
  for (const [service, { endpoint }] of Object.entries(clients))
    env[`AWS_ENDPOINT_URL_${service.toUpperCase()}`] = endpoint;
  const node = process.env.FORMDOCKET_NODE24 ?? process.execPath;
  const { stdout } = await promisify(execFile)(node, ['invoke.mjs', JSON.stringify(event)], { cwd, env });
  const logs = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const { result, node: version } = logs.pop();
  if (process.env.FORMDOCKET_NODE24) expect(version).toMatch(/^v24\./);
  return { result, logs };
}

test('the deployed bundle handles a post, with the parts that it loads late', async () => {
  const form = site.form(
    { ticket: { start: 41 }, mail: { template: 'm.html' } },
    { 'm.html': '<p>{{ fields.m }}</p>' },
  );
  const { result, logs } = await invoke(
    'submit',
    gatewayEvent(form.name, ...multipart([['m', Buffer.from('Ren\xe9e \x80', 'latin1')]])),
  );
  expect(JSON.parse(result.body)).toMatchObject({ ok: true, ticket: '42' });
  expect((await form.mails())[0].text.trim()).toBe('Renée €');
  expect((await form.records())[0].outbox).toMatchObject([{ state: 'sent' }]);
  expect(logs).toContainEqual(expect.objectContaining({ level: 'INFO', form: form.name, ticket: '42' }));
  expect(JSON.stringify(logs)).not.toContain('Ren');
});

test('the deployed bundle runs the types that synth made into a layer', async () => {
  const example = join(ROOT, 'examples/own-types');
  const stack = newStack();
  new Formdocket(stack, 'Forms', { templates: join(example, 'templates'), types: join(example, 'types.ts') });
  const template = Template.fromStack(stack);
  const [layer] = propertiesOf(template, 'AWS::Lambda::LayerVersion').filter(({ Description }) =>
    Description.startsWith('Formdocket'),
  );
  const { Layers, Environment } = functionNamed(template, 'submit');
  expect(Layers).toEqual([{ Ref: expect.stringMatching(/^FormsTypes/) }]);

  cpSync(join(example, 'templates'), site.templates, { recursive: true });
  const fields = Object.entries({ customer: 'c12345', item: 'tea-1' });
  const { result } = await invoke('submit', gatewayEvent('order', ...multipart(fields)), {
    [ENV.typeNames]: Environment.Variables[ENV.typeNames],
    [ENV.typesModule]: Environment.Variables[ENV.typesModule].replace(
      /^\/opt/,
      assetFolder(stack, layer.Content.S3Key),
    ),
  });
  expect(JSON.parse(result.body)).toMatchObject({ ok: true });
  expect((await site.mails('order'))[0].text.trim()).toBe('C-12345 orders Assam, 250 g at £6.50.');
});

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Template } from 'aws-cdk-lib/assertions';
import { expect, it } from 'vitest';
import { allowedSenders, CERTIFICATE_ARN, folderWith, functionNamed, outputsNamed } from './stacks.js';

/** Runs cdk.json's app the way the cdk command does. */
function runApp(context) {
  const outdir = folderWith();
  const { status, stderr } = spawnSync(JSON.parse(readFileSync('cdk.json', 'utf8')).app, {
    shell: true,
    encoding: 'utf8',
    env: {
      ...process.env,
      CDK_OUTDIR: outdir,
      CDK_CONTEXT_JSON: JSON.stringify(context),
      CDK_VALIDATION: 'false',
    },
  });
  return { status, stderr, read: (name) => JSON.parse(readFileSync(join(outdir, name), 'utf8')) };
}

it('takes its settings from the context, as the strings that --context gives', () => {
  const { status, stderr, read } = runApp({
    stackName: 'ShopForms',
    templates: 'false',
    types: 'examples/own-types/types.ts',
    alarmEmail: 'ops@example.org',
    dashboard: 'true',
    secretsPath: '/shop/',
    sendRate: '5',
    senders: 'forms@example.org, *@example.net',
    mailDomain: 'example.org',
    domainName: 'forms.example.org',
    certificateArn: CERTIFICATE_ARN,
  });
  expect(status, stderr).toBe(0);

  const template = Template.fromJSON(read('Formdocket.template.json'));
  expect(read('manifest.json').artifacts.Formdocket.properties.stackName).toBe('ShopForms');
  expect(Object.keys(template.findResources('AWS::DynamoDB::Table'))).toEqual(['FormsTableBB47A305']);
  expect(allowedSenders(template)).toEqual(['forms@example.org', '*@example.net']);
  expect(outputsNamed(template, 'FormdocketUrl')).toEqual(['https://forms.example.org']);
  template.hasResourceProperties('AWS::SNS::Subscription', { Endpoint: 'ops@example.org' });
  expect(functionNamed(template, 'submit').Environment.Variables.FORMDOCKET_SECRETS_PATH).toBe('/shop/');
  expect(functionNamed(template, 'sweep').Environment.Variables.FORMDOCKET_SEND_RATE).toBe('5');
  expect(outputsNamed(template, 'FormdocketDashboardUrl')).toHaveLength(1);
  template.resourceCountIs('AWS::Lambda::LayerVersion', 1);
  template.resourceCountIs('AWS::SES::EmailIdentity', 1);
  template.resourceCountIs('Custom::CDKBucketDeployment', 0);
});

it('does not take the string "false" for a wish to have the dashboard', () => {
  const { status, stderr, read } = runApp({ templates: 'false', dashboard: 'false' });
  expect(status, stderr).toBe(0);
  const template = Template.fromJSON(read('Formdocket.template.json'));
  expect(outputsNamed(template, 'FormdocketDashboardUrl')).toEqual([]);
});

it('refuses any other word for `dashboard`', () => {
  const { status, stderr } = runApp({ dashboard: 'yes' });
  expect(status).toBe(1);
  expect(stderr).toContain('give true or false');
});

it('refuses a custom domain without its certificate', () => {
  const { status, stderr } = runApp({ domainName: 'forms.example.org' });
  expect(status).toBe(1);
  expect(stderr).toContain('needs both `domainName` and `certificateArn`');
});

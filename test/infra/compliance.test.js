import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { AwsSolutionsChecks } from 'cdk-nag';
import { beforeAll, describe, expect, it } from 'vitest';
import { Formdocket } from '../../infra/index.ts';
import { hostedZone, newStack } from './stacks.js';

const UPLOADER = /Custom::CDKBucketDeployment/;

const NAG_EXCEPTIONS = [
  {
    rule: /-S1$/,
    at: /Forms\/Templates\//,
    reason:
      'The bucket is private and versioned. Access logs would mostly record its own function polling it.',
  },
  {
    rule: /-APIG4$/,
    at: /Forms\/Api\/FormRoute\//,
    reason: "A site's visitors are anonymous. The function checks each form's origins.",
  },
  {
    rule: /-IAM5\[Resource::<FormsTemplates\w+\.Arn>\/templates\/\*\]$/,
    at: /Forms\/Submit\//,
    reason: 'Forms can be added in the bucket, so their keys are not known at synth.',
  },
  {
    rule: /-IAM5\[Resource::arn:.*:ses:.*:(identity|configuration-set)\/\*\]$/,
    at: /Forms\/Submit\//,
    reason:
      'SES also checks verified recipients and default configuration sets. The From address is limited.',
  },
  {
    rule: /-L1$/,
    at: /Forms\/Submit\//,
    reason: 'The runtime is pinned to the version on which CI runs the bundle.',
  },
  {
    rule: /-(IAM4|IAM5|L1)\b/,
    at: UPLOADER,
    reason: "CDK's BucketDeployment chooses its own runtime and grants. It runs only during a deploy.",
  },
];

function validatedStack() {
  return newStack({
    builtinCloudFormationValidation: true,
    context: { '@aws-cdk/core:validateAgainstDefaultRules': true },
  });
}

function validationFindings(app) {
  const { pluginReports } = JSON.parse(readFileSync(join(app.outdir, 'validation-report.json'), 'utf8'));
  return pluginReports.flatMap(({ violations }) => violations.map(({ description }) => description));
}

let app;

beforeAll(() => {
  const stack = validatedStack();
  const zone = hostedZone(stack);
  new Formdocket(stack, 'Forms', {
    mailDomain: zone,
    customDomain: { name: 'forms.example.org', hostedZone: zone },
  });
  app = stack.node.root;
  app.synth();
});

describe("CDK's offline template validation", () => {
  it('finds nothing, not even a warning', () => {
    expect(validationFindings(app)).toEqual([]);
  });

  it('fails a template that CloudFormation would refuse', () => {
    const stack = validatedStack();
    const forms = new Formdocket(stack, 'Forms', { templates: false });
    forms.table.node.defaultChild.addPropertyDeletionOverride('KeySchema');
    expect(() => stack.node.root.synth()).toThrow("'KeySchema' is a required property");
    expect(validationFindings(stack.node.root)).not.toEqual([]);
  });
});

describe("cdk-nag's AWS Solutions rules", () => {
  const covers = ({ rule, at }, finding) => rule.test(finding.rule) && at.test(finding.at);
  let findings;

  beforeAll(() => {
    const { violations } = new AwsSolutionsChecks().validateScope(app);
    findings = violations.flatMap(({ ruleName, violatingResources }) =>
      violatingResources.map(({ constructPath }) => ({ rule: ruleName, at: constructPath })),
    );
  });

  it('find nothing that lacks a reason', () => {
    expect(findings.filter((finding) => !NAG_EXCEPTIONS.some((known) => covers(known, finding)))).toEqual([]);
  });

  it('still find everything that has one', () => {
    expect(NAG_EXCEPTIONS.filter((known) => !findings.some((finding) => covers(known, finding)))).toEqual([]);
  });
});

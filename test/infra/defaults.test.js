import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Template } from 'aws-cdk-lib/assertions';
import { beforeAll, describe, expect, it } from 'vitest';
import * as exported from '../../infra/index.ts';
import { assetFolder, newStack, outputsNamed, propertiesOf, submitStatements } from './stacks.js';

// Deployed stacks hold their data under these ids. If one changes, fix the construct and not the test.
const TABLE = 'FormsTableBB47A305';
const BUCKET = 'FormsTemplates64D3F1EA';

let template;
let stack;
let submit;

beforeAll(() => {
  stack = newStack();
  new exported.Formdocket(stack, 'Forms');
  // This also throws on a dependency cycle.
  template = Template.fromStack(stack);
  submit = propertiesOf(template, 'AWS::Lambda::Function').find(
    ({ Handler }) => Handler === 'submit.handler',
  );
});

it('exports only the construct', () => {
  expect(Object.keys(exported)).toEqual(['Formdocket']);
});

describe('the data', () => {
  it.each([
    ['AWS::DynamoDB::Table', TABLE],
    ['AWS::S3::Bucket', BUCKET],
  ])('keeps the logical id of its %s, and retains it', (type, id) => {
    const resources = template.findResources(type);
    expect(Object.keys(resources)).toEqual([id]);
    expect(resources[id]).toMatchObject({ DeletionPolicy: 'Retain', UpdateReplacePolicy: 'Retain' });
  });

  it('has a table with recovery, expiry and the outbox index', () => {
    template.hasResourceProperties('AWS::DynamoDB::Table', {
      BillingMode: 'PAY_PER_REQUEST',
      PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
      TimeToLiveSpecification: { AttributeName: 'expiresAt', Enabled: true },
      AttributeDefinitions: [
        { AttributeName: 'pk', AttributeType: 'S' },
        { AttributeName: 'sk', AttributeType: 'S' },
        { AttributeName: 'dueShard', AttributeType: 'S' },
        { AttributeName: 'dueAt', AttributeType: 'N' },
      ],
      KeySchema: [
        { AttributeName: 'pk', KeyType: 'HASH' },
        { AttributeName: 'sk', KeyType: 'RANGE' },
      ],
      GlobalSecondaryIndexes: [{ IndexName: 'outbox', Projection: { ProjectionType: 'KEYS_ONLY' } }],
    });
  });

  it('has a private, versioned bucket', () => {
    template.hasResourceProperties('AWS::S3::Bucket', {
      VersioningConfiguration: { Status: 'Enabled' },
      PublicAccessBlockConfiguration: {
        BlockPublicAcls: true,
        BlockPublicPolicy: true,
        IgnorePublicAcls: true,
        RestrictPublicBuckets: true,
      },
    });
  });

  it('uploads ./templates under the prefix and deletes nothing', () => {
    const [upload] = propertiesOf(template, 'Custom::CDKBucketDeployment');
    expect(upload).toMatchObject({
      DestinationBucketKeyPrefix: 'templates/',
      Prune: false,
      RetainOnDelete: true,
    });
    expect(existsSync(join(assetFolder(stack, upload.SourceObjectKeys[0]), 'contact/form.yaml'))).toBe(true);
  });
});

describe('the function', () => {
  it('runs the prebuilt bundle on Node 24 and arm64', () => {
    expect(submit).toMatchObject({
      Runtime: 'nodejs24.x',
      Architectures: ['arm64'],
      MemorySize: 1024,
      Timeout: 20,
    });
    expect(existsSync(join(assetFolder(stack, submit.Code.S3Key), 'submit.mjs'))).toBe(true);
  });

  it('is told the same table, bucket and URL as the outputs give', () => {
    const [url] = outputsNamed(template, 'FormdocketUrl');
    expect(url['Fn::GetAtt'][1]).toBe('ApiEndpoint');
    expect(outputsNamed(template, 'FormdocketTable')).toEqual([{ Ref: TABLE }]);
    expect(outputsNamed(template, 'FormdocketTemplatesBucket')).toEqual([{ Ref: BUCKET }]);
    expect(submit.Environment.Variables).toEqual({
      FORMDOCKET_BASE_URL: url,
      FORMDOCKET_TABLE: { Ref: TABLE },
      FORMDOCKET_TEMPLATES_BUCKET: { Ref: BUCKET },
    });
  });

  it('may do what it needs and no more', () => {
    const arn = (id) => ({ 'Fn::GetAtt': [id, 'Arn'] });
    const sesArn = (end) => ({ 'Fn::Join': ['', expect.arrayContaining([':ses:', end])] });

    expect(submitStatements(template).map(({ Action, Resource }) => [Action, Resource])).toEqual([
      [['logs:CreateLogStream', 'logs:PutLogEvents'], arn(submit.LoggingConfig.LogGroup.Ref)],
      ['s3:GetObject', { 'Fn::Join': ['', [arn(BUCKET), '/templates/*']] }],
      ['s3:ListBucket', arn(BUCKET)],
      [['dynamodb:GetItem', 'dynamodb:PutItem', 'dynamodb:UpdateItem'], arn(TABLE)],
      ['ses:SendRawEmail', [sesArn(':identity/*'), sesArn(':configuration-set/*')]],
    ]);
    const role = template.toJSON().Resources[submit.Role['Fn::GetAtt'][0]];
    expect(role.Properties.ManagedPolicyArns).toBeUndefined();
  });
});

describe('the API', () => {
  it('hands every method to the function as payload 2.0, and leaves CORS to it', () => {
    const routes = propertiesOf(template, 'AWS::ApiGatewayV2::Route');
    expect(routes.map(({ RouteKey }) => RouteKey)).toEqual(['ANY /f/{form}']);
    template.hasResourceProperties('AWS::ApiGatewayV2::Integration', { PayloadFormatVersion: '2.0' });
    expect(propertiesOf(template, 'AWS::ApiGatewayV2::Api')[0].CorsConfiguration).toBeUndefined();
  });

  it('has one throttled stage, which adds nothing to the path', () => {
    expect(propertiesOf(template, 'AWS::ApiGatewayV2::Stage')).toMatchObject([
      {
        StageName: '$default',
        AutoDeploy: true,
        DefaultRouteSettings: { ThrottlingRateLimit: 50, ThrottlingBurstLimit: 200 },
      },
    ]);
  });

  it("logs requests without a visitor's text or address", () => {
    const [{ AccessLogSettings }] = propertiesOf(template, 'AWS::ApiGatewayV2::Stage');
    expect(AccessLogSettings.Format).toContain('$context.status');
    expect(AccessLogSettings.Format).not.toMatch(/path|query|identity|header|message/i);
  });
});

it('keeps every log for a month', () => {
  const groups = propertiesOf(template, 'AWS::Logs::LogGroup');
  expect(new Set(groups.map(({ RetentionInDays }) => RetentionInDays))).toEqual(new Set([30]));
  template.allResourcesProperties('AWS::Lambda::Function', { LoggingConfig: { LogGroup: {} } });
});

it('makes no SES identity and no custom domain', () => {
  template.resourceCountIs('AWS::SES::EmailIdentity', 0);
  template.resourceCountIs('AWS::ApiGatewayV2::DomainName', 0);
});

// A grant also sets the variable that names its resource, so a function never has one without the other.
import { Stack } from 'aws-cdk-lib';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { Function as LambdaFunction } from 'aws-cdk-lib/aws-lambda';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { ENV, TEMPLATES_PREFIX } from '../lambda/deployment.ts';

export function grantReadTemplates(grantee: LambdaFunction, bucket: IBucket): void {
  grantee.addEnvironment(ENV.templatesBucket, bucket.bucketName);
  grantee.addToRolePolicy(
    new PolicyStatement({
      actions: ['s3:GetObject'],
      resources: [bucket.arnForObjects(`${TEMPLATES_PREFIX}*`)],
    }),
  );
  // Without this, S3 answers 403 for a missing key, and a missing form would look like a fault.
  grantee.addToRolePolicy(new PolicyStatement({ actions: ['s3:ListBucket'], resources: [bucket.bucketArn] }));
}

export function grantRecords(grantee: LambdaFunction, table: ITable, operations: readonly string[]): void {
  grantee.addEnvironment(ENV.table, table.tableName);
  grantee.addToRolePolicy(
    new PolicyStatement({
      actions: operations.map((operation) => `dynamodb:${operation}`),
      resources: [table.tableArn],
    }),
  );
}

export function grantSendMail(grantee: LambdaFunction, senders: readonly string[]): void {
  // SES also checks the identity of a recipient who is verified in the account, as all are in the
  // sandbox, and an identity's default configuration set. So the From address narrows this, not the ARN.
  const resources = ['identity', 'configuration-set'].map((resource) =>
    Stack.of(grantee).formatArn({ service: 'ses', resource, resourceName: '*' }),
  );
  grantee.addToRolePolicy(
    new PolicyStatement({
      actions: ['ses:SendRawEmail'],
      resources,
      conditions: { StringLike: { 'ses:FromAddress': senders } },
    }),
  );
}

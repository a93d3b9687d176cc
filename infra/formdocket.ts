import { resolve } from 'node:path';
import { CfnOutput, Duration } from 'aws-cdk-lib';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import { RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import { ENV, OUTPUTS, ROUTES } from '../lambda/deployment.ts';
import { Api } from './api.ts';
import { BundledFunction } from './bundled-function.ts';
import { grantReadTemplates, grantRecords, grantSendMail } from './grants.ts';
import { allowedSenders, verifyMailDomain } from './mail.ts';
import type { FormdocketProps } from './props.ts';
import { privateBucket, recordsTable } from './storage.ts';
import { checkTemplates, uploadTemplates } from './templates.ts';

/**
 * A form backend: an HTTP API, the function behind it, a bucket of forms and a table of submissions.
 *
 * Keep its id and its place in the stack once it is deployed. Under another, CloudFormation makes a new,
 * empty table and bucket, and leaves the old ones outside the stack.
 *
 * @example
 * new Formdocket(stack, 'Forms', { templates: './templates' });
 */
export class Formdocket extends Construct {
  /** The public address, with no slash at the end. A form posts to this plus `/f/NAME`. */
  readonly url: string;
  /** The submissions. Retained when the stack is deleted. */
  readonly table: ITable;
  /** The forms, under `templates/`. Versioned, and retained when the stack is deleted. */
  readonly templatesBucket: IBucket;

  constructor(scope: Construct, id: string, props: FormdocketProps = {}) {
    super(scope, id);
    const { templates = './templates', logRetention = RetentionDays.ONE_MONTH } = props;
    const folder = templates === false ? undefined : resolve(templates);
    const sendersInForms = folder ? checkTemplates(this, folder).senders : [];
    const senders = allowedSenders(this, props, sendersInForms);

    // These two ids make the logical ids: changing one would replace the owner's data with nothing.
    this.table = recordsTable(this, 'Table');
    this.templatesBucket = privateBucket(this, 'Templates');

    const api = new Api(this, 'Api', { ...props, logRetention });
    this.url = api.url;

    const submit = new BundledFunction(this, 'Submit', {
      handler: 'submit',
      description: 'Formdocket: takes form submissions',
      timeout: Duration.seconds(20),
      environment: { [ENV.baseUrl]: this.url },
      logRetention,
    });
    grantReadTemplates(submit.function, this.templatesBucket);
    grantRecords(submit.function, this.table, ['GetItem', 'PutItem', 'UpdateItem']);
    grantSendMail(submit.function, senders);
    api.route('Form', ROUTES.form, submit.function);

    if (folder) {
      const upload = uploadTemplates(this, { folder, bucket: this.templatesBucket, logRetention });
      // New code reads old settings, but old code refuses a key that it does not know.
      upload.node.addDependency(submit);
    }
    if (props.mailDomain) verifyMailDomain(this, props.mailDomain);

    new CfnOutput(this, OUTPUTS.url, { value: this.url, description: 'Forms post to this plus /f/NAME' });
    new CfnOutput(this, OUTPUTS.table, { value: this.table.tableName });
    new CfnOutput(this, OUTPUTS.templatesBucket, { value: this.templatesBucket.bucketName });
  }
}

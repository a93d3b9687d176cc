import type { Duration } from 'aws-cdk-lib';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, Code, Function as LambdaFunction, Runtime } from 'aws-cdk-lib/aws-lambda';
import type { RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { packagePath } from './package-root.ts';
import { logGroup } from './storage.ts';

interface BundledFunctionProps {
  /** The name of a file in lambda/handlers/, without its extension. */
  readonly handler: string;
  readonly description: string;
  readonly timeout: Duration;
  readonly environment: Record<string, string>;
  readonly logRetention: RetentionDays;
  readonly deadLetterQueue?: IQueue;
}

/** One of the package's prebuilt handlers, with a role that starts out able only to write its own log. */
export class BundledFunction extends Construct {
  readonly function: LambdaFunction;

  constructor(scope: Construct, id: string, props: BundledFunctionProps) {
    super(scope, id);
    const logs = logGroup(this, 'Logs', props.logRetention);
    // CDK's default role may write to every log group of the account.
    const role = new Role(this, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
    logs.grantWrite(role);

    this.function = new LambdaFunction(this, 'Function', {
      description: props.description,
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      code: Code.fromAsset(packagePath('dist/lambda')),
      handler: `${props.handler}.handler`,
      // Lambda gives CPU in proportion to memory, and a cold start is mostly CPU.
      memorySize: 1024,
      timeout: props.timeout,
      environment: props.environment,
      deadLetterQueue: props.deadLetterQueue,
      logGroup: logs,
      role,
    });
  }
}

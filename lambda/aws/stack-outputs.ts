import {
  CloudFormationClient,
  type CloudFormationClientConfig,
  DescribeStacksCommand,
} from '@aws-sdk/client-cloudformation';
import { OUTPUTS } from '../deployment.ts';

const ANSWER_WITHIN_MS = 30_000;

/** The value of one of the construct's outputs in a deployed stack. */
export async function stackOutput(
  stackName: string,
  output: keyof typeof OUTPUTS,
  config: CloudFormationClientConfig = {},
): Promise<string> {
  const client = new CloudFormationClient(config);
  const { Stacks } = await client
    .send(new DescribeStacksCommand({ StackName: stackName }), {
      abortSignal: AbortSignal.timeout(ANSWER_WITHIN_MS),
    })
    .finally(() => client.destroy());

  // Anchored at the hash, because the construct's path may hold the name of another output.
  const key = new RegExp(`${OUTPUTS[output]}([0-9A-F]{8})?$`);
  const found = (Stacks?.[0]?.Outputs ?? []).filter(({ OutputKey = '' }) => key.test(OutputKey));
  if (found.length > 1) {
    throw new Error(
      `it holds more than one Formdocket (${found.map(({ OutputKey }) => OutputKey).join(', ')})`,
    );
  }
  const value = found[0]?.OutputValue;
  if (!value)
    throw new Error(`it has no output ${OUTPUTS[output]}, so it is not a deployed Formdocket stack`);
  return value;
}

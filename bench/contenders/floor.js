// The least that a function could do: the same SDK clients and the same calls, with payloads that are ready.
import { readFileSync } from 'node:fs';
import { DynamoDBClient, PutItemCommand, UpdateItemCommand } from '@aws-sdk/client-dynamodb';
import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { SESClient, SendRawEmailCommand } from '@aws-sdk/client-ses';

const [s3, dynamodb, ses] = [new S3Client({}), new DynamoDBClient({}), new SESClient({})];
// Recorded from our own function, so the two cannot drift apart.
const { reads, waves } = JSON.parse(readFileSync(process.env.FLOOR_CALLS, 'utf8'));
let isCold = true;

function call({ action, input }, unique) {
  if (action === 'SendRawEmail')
    return ses.send(new SendRawEmailCommand({ ...input, RawMessage: { Data: Buffer.from(input.raw) } }));
  const Command = action === 'PutItem' ? PutItemCommand : UpdateItemCommand;
  const place = input.Item ? 'Item' : 'Key';
  // The writes are conditional, so each post needs items of its own, as ours has.
  const pk = input[place].pk.S.startsWith('counter')
    ? input[place].pk
    : { S: `floor#${input[place].pk.S}${unique}` };
  return dynamodb.send(new Command({ ...input, [place]: { ...input[place], pk } }));
}

export async function handler(event) {
  if (isCold)
    await Promise.all(
      reads.map(async (input) => (await s3.send(new GetObjectCommand(input))).Body.transformToString()),
    );
  isCold = false;
  for (const wave of waves) await Promise.all(wave.map((each) => call(each, event.requestContext.requestId)));
  return { statusCode: 200, body: 'ok' };
}

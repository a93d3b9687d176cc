import { SESClient, SendRawEmailCommand } from '@aws-sdk/client-ses';
import { attempts, type ClientConfig } from './client-config.ts';

export interface RawMail {
  source: string;
  /** Everyone who gets the mail. With this list given, no header can add a recipient. */
  destinations: string[];
  raw: Buffer;
}

export interface Mailer {
  /** Resolves to the id that SES gave the mail. */
  send(mail: RawMail, signal: AbortSignal): Promise<string>;
}

export function openMailer(config: ClientConfig): Mailer {
  // SES has no idempotency token, so a retry by the SDK could send a mail again unseen.
  const client = new SESClient({ ...config, ...attempts(1, 15_000) });
  return {
    async send({ source, destinations, raw }, abortSignal) {
      const command = new SendRawEmailCommand({
        Source: source,
        Destinations: destinations,
        RawMessage: { Data: raw },
      });
      const { MessageId } = await client.send(command, { abortSignal });
      if (!MessageId) throw new Error('SES answered without a message id');
      return MessageId;
    },
  };
}

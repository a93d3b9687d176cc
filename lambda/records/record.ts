import type { MailPlan } from '../delivery/mail-plan.ts';
import type { CgiVariables, Field } from '../request/request.ts';

/** What a visitor sent, and what was decided about it. It is written once. */
export interface Submission {
  /** Sorts by time of arrival. */
  id: string;
  form: string;
  ticket: string;
  /** ISO 8601, in UTC. */
  receivedAt: string;
  /** The answers, in posted order. */
  fields: Field[];
  /** Fields that steer the form, such as `_subject`, in posted order. */
  controls: Field[];
  env: CgiVariables;
  mails: MailPlan[];
}

export type DeliveryState = 'pending' | 'sent' | 'failed';

/** The fate of the mail at the same position in `Submission.mails`. */
export interface Delivery {
  state: DeliveryState;
  attempts: number;
  /** The id that SES gave the mail. */
  messageId?: string;
  /** Why the last attempt failed. */
  error?: string;
}

export interface FormRecord extends Submission {
  status: 'accepted' | 'spam';
  outbox: Delivery[];
}

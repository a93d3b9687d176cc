/** Every sentence that a visitor or a mail's reader sees. `$name` marks a value that is filled in. */
export const TEXTS = {
  language: 'en',
  thanks_title: 'Thank you',
  thanks: 'Your message has been received.',
  ticket: 'Ticket',
  what_you_sent: 'What you sent',
  back_to_site: 'Back to the site',
  error_title: 'Your message was not sent',
  problem_title: 'This page cannot be shown',
  go_back: 'Use your browser’s Back button to return to the form. What you typed should still be there.',

  mail_subject: 'New message from the $form form',
  mail_footer: 'Ticket $ticket, sent through the $form form on $date.',
  mail_reply_to: 'Reply to',
  mail_own_subject: 'Subject given by the sender',
  mail_left_out: 'Not sent to these addresses, which the form does not allow',
  mail_file_attached: '$name ($size), attached',
  receipt_subject: 'We have your message',
  receipt: 'Thank you. We have received your message, and its ticket is $ticket.',

  form_not_found: 'There is no form at this address.',
  form_broken: 'This form is out of order because of a mistake in its settings. Please try again later.',
  unavailable: 'Your message could not be saved. Please try again in a moment.',
  method_not_allowed: 'This address takes form posts only.',
  origin_not_allowed: 'This form does not take posts from the page that you came from ($origin).',
  recipient_not_allowed: 'This form may not send mail to the recipient that the page named.',
  empty: 'The form was empty. Please fill it in and send it again.',
  malformed: 'The form’s data could not be read: $reason.',
  unsupported_type: 'Send the form as urlencoded, multipart, JSON or plain text.',
  unsupported_charset: 'The character encoding “$charset” is not known.',
  request_too_big: 'The form is larger than the limit of $limit, files included.',
  text_too_long: 'The form’s text is longer than the limit of $limit.',
  too_many_fields: 'The form has more than $limit fields.',
  too_deep: 'The form’s JSON is nested more than $limit deep.',
  too_many_files: 'The form takes at most $limit files.',
  file_too_big: 'The file “$name” is larger than the limit of $limit.',
  file_type: 'The file “$name” is not of a kind that this form takes: $types.',
  file_not_found: 'There is no such file. It may have been deleted.',
  rate_limited: 'Too many messages have come from your address. Please try again in $seconds seconds.',
  captcha_missing: 'Please complete the check that you are not a robot, and send the form again.',
  captcha_failed: 'The check that you are not a robot failed or ran out. Please do it again.',
  no_uploads: 'This form does not take files. Please send it without them.',

  required: '$name is required.',
  type_email: '$name must be an email address, like name@example.com.',
};

export type TextKey = keyof typeof TEXTS;
export type TextValues = Record<string, string | number>;
export type Say = (key: TextKey, values?: TextValues) => string;

/** One pass, so a value that holds `$name` is never filled in again. */
export function fillText(text: string, values: TextValues): string {
  return text.replace(/\$([a-z]+|\d)/g, (mark, name: string) =>
    Object.hasOwn(values, name) ? String(values[name]) : mark,
  );
}

export function speaker(replacements: Partial<Record<TextKey, string>> = {}): Say {
  return (key, values = {}) => fillText(replacements[key] ?? TEXTS[key], values);
}

import type { Field } from '../request/request.ts';

/**
 * What a request asks for. Each member fills in a setting that the owner left unset, and must pass the
 * allow-lists. All of it is a visitor's text, so none of it is ever run as a template.
 */
export interface Wishes {
  /** Each entry may hold several addresses. */
  to?: string[];
  cc?: string[];
  bcc?: string[];
  subject?: string;
  visitorEmail?: string;
  visitorName?: string;
  successRedirect?: string;
  /** The dialect's own honeypots, by name. */
  honeypots?: string[];
}

export interface Translation {
  /** The answers. */
  fields: Field[];
  /** The fields that only steer the form. */
  controls: Field[];
  wishes: Wishes;
}

export function splitControls(
  posted: readonly Field[],
  isControl: (lowerCaseName: string) => boolean,
): Pick<Translation, 'fields' | 'controls'> {
  const steers = ([name]: Field): boolean => /^_charset_$/i.test(name) || isControl(name.toLowerCase());
  return { fields: posted.filter((field) => !steers(field)), controls: posted.filter(steers) };
}

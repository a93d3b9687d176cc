import type { VisitorError } from '../refusal.ts';
import type { Say } from '../texts.ts';
import { asciiEmail } from './email.ts';

interface FieldRule {
  label?: string;
  required?: boolean;
  type?: 'email';
}

export function checkFields(
  rules: Iterable<[string, FieldRule]>,
  posted: Map<string, string[]>,
  say: Say,
): VisitorError[] {
  return [...rules].flatMap(([field, rule]): VisitorError[] => {
    const name = rule.label ?? field;
    const values = (posted.get(field) ?? []).map((value) => value.trim()).filter(Boolean);
    if (rule.required && values.length === 0) {
      const code = posted.has(field) ? 'REQUIRED_FIELD_EMPTY' : 'REQUIRED_FIELD_MISSING';
      return [{ field, code, message: say('required', { name }) }];
    }
    if (rule.type === 'email' && !values.every(asciiEmail)) {
      return [{ field, code: 'TYPE_EMAIL', message: say('type_email', { name }) }];
    }
    return [];
  });
}

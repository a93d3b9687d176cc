import type { Form } from '../forms/form.ts';
import type { Submission } from '../records/record.ts';
import type { VisitorError } from '../refusal.ts';
import { groupFields } from '../request/fields.ts';
import type { CgiVariables } from '../request/request.ts';
import { localDate } from './dates.ts';

export interface Answer {
  name: string;
  label: string;
  /** The values of a repeated field, joined with commas. */
  value: string;
}

/** What templates and the built-in pages and mails see. */
export interface View {
  form: string;
  id: string;
  ticket: string;
  date: string;
  /** A string each, or a list for a repeated field. Control fields are here too. */
  fields: Record<string, string | string[] | undefined>;
  /** In posted order, without control fields. */
  answers: Answer[];
  env: CgiVariables;
  errors?: VisitorError[];
}

export type ViewSource = Pick<Submission, 'fields' | 'controls' | 'env' | 'receivedAt'> &
  Partial<Pick<Submission, 'id' | 'ticket'>>;

function fieldsByName(groups: Map<string, string[]>): View['fields'] {
  const pairs = [...groups].map(
    ([name, values]) => [name, values.length === 1 ? values[0] : values] as const,
  );
  const fields: View['fields'] = Object.create(null);
  // Otherwise Liquid answers `fields.size` with a count when a form's “size” was left out.
  if (!groups.has('size')) Object.defineProperty(fields, 'size', { value: undefined });
  // An object would put names such as “2” first.
  Object.defineProperty(fields, Symbol.iterator, { value: () => pairs.values() });
  for (const [name, value] of pairs) fields[name] = value;
  return fields;
}

export function viewOf({ name: form, settings }: Form, source: ViewSource, errors?: VisitorError[]): View {
  const labelOf = (name: string): string =>
    (settings.fields?.get(name) ?? settings.fields?.get(`${name}[]`))?.label ?? name;
  return {
    form,
    id: source.id ?? '',
    ticket: source.ticket ?? '',
    date: localDate(source.receivedAt, settings.timezone),
    fields: fieldsByName(groupFields([...source.fields, ...source.controls])),
    answers: [...groupFields(source.fields)].map(([name, values]) => ({
      name,
      label: labelOf(name),
      value: values.filter(Boolean).join(', '),
    })),
    env: source.env,
    errors,
  };
}

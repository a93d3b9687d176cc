import { refusal, rulesFailed } from '../refusal.ts';
import { groupFields } from '../request/fields.ts';
import { checkFields } from '../rules/check-fields.ts';
import type { Visit } from './visit.ts';

/** A form that was left blank is told which fields it needs, where the rules can say. */
export async function applyRules({ form, fields, controls, files }: Visit): Promise<void> {
  if (fields.length + files.length === 0) throw refusal('empty');
  const chosenFiles = files.map(({ field, filename }) => [field, filename] as const);
  const errors = checkFields(
    form.settings.fields ?? [],
    groupFields([...fields, ...controls, ...chosenFiles]),
    form.say,
  );
  if (errors.length > 0) throw rulesFailed(errors);
  if (files.length === 0 && fields.every(([, value]) => !value.trim())) throw refusal('empty');
}

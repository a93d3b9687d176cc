import { firstOf, valuesOf } from '../request/fields.ts';
import type { Field } from '../request/request.ts';
import { splitControls, type Translation } from './dialect.ts';

const CONTROLS = new Set(['_subject', '_replyto', '_next', '_cc', '_gotcha']);

export function translateNative(posted: readonly Field[]): Translation {
  return {
    ...splitControls(posted, (name) => CONTROLS.has(name)),
    wishes: {
      cc: valuesOf(posted, '_cc'),
      subject: firstOf(posted, '_subject'),
      visitorEmail: firstOf(posted, '_replyto', 'email'),
      visitorName: firstOf(posted, 'name'),
      successRedirect: firstOf(posted, '_next'),
      honeypots: ['_gotcha'],
    },
  };
}

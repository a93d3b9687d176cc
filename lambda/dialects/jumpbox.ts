import { firstOf } from '../request/fields.ts';
import type { Dialect } from './dialect.ts';

export const jumpbox: Dialect = {
  takesGet: true,
  translate: ({ posted }) => ({
    fields: [],
    controls: [...posted],
    wishes: { navigate: { to: firstOf(posted, 'goto') ?? '' } },
  }),
};

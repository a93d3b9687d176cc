import { randomBytes } from 'node:crypto';
import type { Item, Key, Table } from '../aws/table.ts';
import { FORMAT_VERSION } from '../records/format.ts';

export interface User {
  /** In lower case. */
  name: string;
  hash: string;
  /** The forms given to the user. `*` is all of them. */
  forms: string[];
  /** False for someone who may only post to those forms. */
  dashboard: boolean;
  /** Part of every session's signature, so changing it ends them all. */
  epoch: string;
}

export const isUserName = (name: string): boolean => /^[\w.@+-]{1,100}$/.test(name);

export const hasForm = ({ forms }: User, form: string): boolean =>
  forms.includes('*') || forms.includes(form);

const keyOf = (name: string): Key => ({ pk: 'user', sk: name.toLowerCase() });
const newEpoch = (): string => randomBytes(12).toString('base64url');

function fromItem({ sk, hash, forms, role, epoch }: Item): User {
  return {
    name: sk,
    hash,
    forms: JSON.parse(forms as string),
    dashboard: role === 'dashboard',
    epoch,
  } as User;
}

export async function findUser(table: Table, name: string): Promise<User | undefined> {
  const item = isUserName(name) ? await table.get(keyOf(name)) : undefined;
  return item && fromItem(item);
}

export async function saveUser(
  table: Table,
  { name, hash, forms, dashboard }: Omit<User, 'epoch'>,
): Promise<void> {
  const role = dashboard ? 'dashboard' : 'post';
  await table.put({
    ...keyOf(name),
    v: FORMAT_VERSION,
    hash,
    forms: JSON.stringify(forms),
    role,
    epoch: newEpoch(),
  });
}

export async function endSessions(table: Table, { name }: User): Promise<void> {
  await table.update(keyOf(name), 'SET #epoch = :epoch', {
    condition: 'attribute_exists(pk)',
    values: { epoch: newEpoch() },
  });
}

export const removeUser = (table: Table, name: string): Promise<void> => table.delete(keyOf(name));

export async function* allUsers(table: Table): AsyncGenerator<User> {
  for await (const item of table.query({ where: 'pk = :pk', values: keyOf('') })) yield fromItem(item);
}

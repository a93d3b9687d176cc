import { hashPassword } from '../../lambda/auth/passwords.ts';
import { saveUser } from '../../lambda/auth/users.ts';
import { post } from './site.js';

export const PASSWORD = 'correct horse battery';
const hash = hashPassword(PASSWORD);
let users = 0;

export async function addUser(site, forms, dashboard = true) {
  const name = `user${++users}`;
  await saveUser(site.services.table, { name, hash: await hash, forms, dashboard });
  return name;
}

/** Signs in below `url`, and gives the Cookie header. */
export async function signIn(url, user) {
  const { headers } = await post(`${url}/sign-in`, { user, password: PASSWORD });
  return { cookie: headers['set-cookie']?.split(';')[0] ?? '' };
}

export const get = (url, headers) => post(url, undefined, headers, 'GET');

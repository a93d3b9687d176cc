/** What the construct, `dev` and the functions must agree on. */

/** Names of the functions' environment variables. */
export const ENV = {
  table: 'FORMDOCKET_TABLE',
  templatesBucket: 'FORMDOCKET_TEMPLATES_BUCKET',
  /** The public address of the API, with no slash at the end. */
  baseUrl: 'FORMDOCKET_BASE_URL',
} as const;

/** Names of the stack's outputs. CDK adds the construct's path before each, and a hash after it. */
export const OUTPUTS = {
  url: 'FormdocketUrl',
  table: 'FormdocketTable',
  templatesBucket: 'FormdocketTemplatesBucket',
} as const;

/** The folder of the bucket that holds `defaults.yaml` and the forms. */
export const TEMPLATES_PREFIX = 'templates/';

/** The table's shape. Changing a key would replace the table, so none ever changes. */
export const TABLE = {
  /** A string. */
  partitionKey: 'pk',
  /** A string. */
  sortKey: 'sk',
  /** Epoch seconds. */
  expiryAttribute: 'expiresAt',
  /** Sparse and keys-only: it holds just the records that have mail left to send. */
  outboxIndex: { name: 'outbox', partitionKey: 'dueShard' /* string */, sortKey: 'dueAt' /* number */ },
} as const;

/** The API's routes, all for any method: the function answers preflights, since CORS is per form. */
export const ROUTES = { form: '/f/{form}' } as const;

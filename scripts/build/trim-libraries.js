// What the libraries would load or run on Lambda for nothing. A file that a new release moves is simply
// bundled as it is, which `npm run bench` shows. test/end-to-end/bundle.test.js runs the result.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';

const MIME_TABLES = 'mime-tables.json';
let mimeTables;

/** A key such as `[_h]` might have a side effect for all that esbuild knows, so it would keep every operation. */
function withPlainKeys(source) {
  const names = new Map(
    [...source.matchAll(/^const (_\w+) = ("[^"\\]*");$/gm)].map(([, name, text]) => [name, text]),
  );
  return source.replace(/\[(_\w+)\]:/g, (key, name) => (names.has(name) ? `${names.get(name)}:` : key));
}

/** The tables go into a file of their own, which is read when a file's type is first asked for. */
function withLateTables(source) {
  const tables = {};
  const rest = source.replace(/^const (\w+) = new Map\((\[.*?^\])\);$/gms, (_, name, entries) => {
    tables[name] = new Function(`return ${entries}`)();
    return `let ${name}$; const ${name} = () => (${name}$ ??= new Map(require('${MIME_TABLES}').${name}));`;
  });
  mimeTables = JSON.stringify(tables);
  return Object.keys(tables).reduce(
    (code, name) => code.replaceAll(new RegExp(`\\b${name}\\.(?=has|get)`, 'g'), `${name}().`),
    rest,
  );
}

/** By the end of the file's path. */
const EDITS = {
  // Lambda always puts the role's credentials in the environment.
  '@aws-sdk/credential-provider-node/dist-es/index.js': () =>
    "export { fromEnv as defaultProvider } from '@aws-sdk/credential-provider-env';",

  // It has no ~/.aws either, and the original throws two errors for each setting on its way to the default.
  'config/node-config-provider/configLoader.js': () => `
    export function loadConfig({ environmentVariableSelector, default: fallback }, { signingName, logger } = {}) {
      async function read() {
        let value;
        try { value = environmentVariableSelector(process.env, { signingName, logger }); } catch {}
        return value ?? (typeof fallback === 'function' ? fallback() : fallback);
      }
      let result;
      return () => (result ??= read());
    }`,

  // The client adds a checksum only where a call requires one, and none of ours does.
  'submodules/flexible-checksums/index.js': () => `
    export const getFlexibleChecksumsPlugin = () => ({ applyToStack() {} });
    export const resolveFlexibleChecksumsConfig = (config) => config;
    export const NODE_REQUEST_CHECKSUM_CALCULATION_CONFIG_OPTIONS = {};
    export const NODE_RESPONSE_CHECKSUM_VALIDATION_CONFIG_OPTIONS = {};`,
  'checksums/dist-es/submodules/sha/index.js': () => 'export const Sha1 = undefined;',

  // None streams events.
  'submodules/event-streams/index.js': () => `
    export const resolveEventStreamSerdeConfig = (config) => config;
    export const eventStreamSerdeProvider = undefined;`,

  // Otherwise a file of its own.
  'node-http-handler/dist-es/node-http-handler.js': (source) =>
    source.replace('await import("node:http")', 'require("node:http")'),

  'dist-es/schemas/schemas_0.js': withPlainKeys,

  // Mails are composed with `disableUrlAccess`.
  'nodemailer/dist/esm/fetch/index.js': () =>
    "export default function fetch() { throw new Error('A mail cannot load a URL'); }",

  'nodemailer/dist/esm/mime-funcs/mime-types.js': withLateTables,

  // The same parser as ES modules, which can be tree-shaken.
  'yaml/dist/index.js': () => "export * from '../browser/index.js';",
};

export const trimLibraries = {
  name: 'trim-libraries',
  setup(build) {
    build.onResolve({ filter: new RegExp(`^${MIME_TABLES}$`) }, ({ path }) => ({
      path,
      namespace: 'tables',
    }));
    build.onLoad({ filter: /./, namespace: 'tables' }, () => ({ contents: mimeTables, loader: 'copy' }));
    for (const [ending, edit] of Object.entries(EDITS)) {
      const filter = new RegExp(`/${ending}$`.replaceAll('/', '[\\\\/]'));
      build.onLoad({ filter }, ({ path }) => ({
        contents: edit(readFileSync(path, 'utf8')),
        resolveDir: dirname(path),
      }));
    }
  },
};

// What the libraries would load or run on Lambda for nothing. A file that a new release moves is simply
// bundled as it is, which `npm run bench` shows. test/end-to-end/bundle.test.js runs the result.
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** A key such as `[_h]` might have a side effect for all that esbuild knows, so it would keep every operation. */
function withPlainKeys(source) {
  const names = new Map(
    [...source.matchAll(/^const (_\w+) = ("[^"\\]*");$/gm)].map(([, name, text]) => [name, text]),
  );
  return source.replace(/\[(_\w+)\]:/g, (key, name) => (names.has(name) ? `${names.get(name)}:` : key));
}

/** Each table becomes one string, which costs next to nothing until a file's type is asked for. */
function withLateTables(source) {
  const tables = [];
  const rest = source.replace(/^const (\w+) = new Map\((\[.*?^\])\);$/gms, (_, name, entries) => {
    tables.push(name);
    const json = JSON.stringify(new Function(`return ${entries}`)());
    return `let ${name}$; const ${name} = () => (${name}$ ??= new Map(JSON.parse(${JSON.stringify(json)})));`;
  });
  return tables.reduce(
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

  // None of our calls takes a checksum, and the native one loads zlib.
  'checksum/crc32/Crc32Node.js': () => "export { Crc32Js as Crc32Node } from './Crc32Js';",

  // Nor does one stream events.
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
    for (const [ending, edit] of Object.entries(EDITS)) {
      const filter = new RegExp(`/${ending}$`.replaceAll('/', '[\\\\/]'));
      build.onLoad({ filter }, ({ path }) => ({
        contents: edit(readFileSync(path, 'utf8')),
        resolveDir: dirname(path),
      }));
    }
  },
};

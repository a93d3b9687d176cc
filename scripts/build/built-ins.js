import { createRequire, isBuiltin } from 'node:module';

const require = createRequire(import.meta.url);

const atOnce = (name) => `module.exports = require('node:${name}');`;

/** The proxy is the prototype, since esbuild copies a module's own properties but keeps its prototype. */
const onFirstUse = (name) => `let loaded;
  const get = (_, key) => (key === '__esModule' ? false : (loaded ??= require('node:${name}'))[key]);
  module.exports = Object.create(new Proxy({}, { get }));`;

/**
 * `import` reads every export of one of Node's modules, and some of those are getters that load much more:
 * `node:http` brings a whole WebSocket client. This loads a module when it is first used, and reads only that.
 */
export const requireBuiltIns = {
  name: 'require-built-ins',
  setup(build) {
    build.onResolve({ filter: /^(node:)?[a-z_/0-9]+$/ }, ({ path, kind }) =>
      isBuiltin(path) && kind !== 'require-call'
        ? { path: path.replace('node:', ''), namespace: 'built-in', sideEffects: false }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'built-in' }, ({ path }) => ({
      // A module that is itself a class cannot be stood in for.
      contents: typeof require(`node:${path}`) === 'function' ? atOnce(path) : onFirstUse(path),
    }));
  },
};

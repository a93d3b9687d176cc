// Runs test/public/ on third-party cases that may not be committed: node scripts/public-cases.js FOLDER
import { resolve } from 'node:path';
import { startVitest } from 'vitest/node';

if (!process.argv[2]) throw new Error('Name the folder that holds the public cases');
process.env.PUBLIC_CASES = resolve(process.argv[2]);

const vitest = await startVitest('test', [], { run: true, include: ['test/public/*.cases.js'] });
const modules = vitest.state.getTestModules();
const states = modules.flatMap((module) =>
  [...module.children.allTests()].map((test) => test.result().state),
);
const passed = states.filter((state) => state === 'passed').length;
const failed = states.length - passed + modules.filter((module) => module.errors().length > 0).length;
await vitest.close();
console.log(`${passed} passed, ${failed} failed`);
process.exit(failed > 0 || passed === 0 ? 1 : 0);

import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
// Not bin/, which would rebuild under other tests' feet if a source file changed during the run.
const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const environment = (more) => ({
  ...process.env,

  ...more,
});

/** Runs the command line to its end. */
export function formdocket(args, { env, input, ...options } = {}) {
  return new Promise((resolve) => {
    const settings = { maxBuffer: 2 ** 28, env: environment(env), ...options };
    const child = execFile(process.execPath, [MAIN, ...args], settings, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.end(input);
  });
}

export async function exported(name, data, ...flags) {
  const { stdout } = await formdocket(['export', name, '--format', 'jsonl', '--data', data, ...flags]);
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** Starts `formdocket dev` in a process of its own, which ends with the test. */
export async function startDev(args, { env, ...options } = {}) {
  const child = spawn(process.execPath, [MAIN, 'dev', '--port', '0', ...args], {
    env: environment(env),
    ...options,
  });
  const exited = once(child, 'exit');
  const kill = () => {
    child.kill('SIGKILL');
    return exited;
  };
  onTestFinished(kill);
  let output = '';
  const url = await new Promise((resolve, reject) => {
    const collect = (chunk) => {
      output += chunk;
      const ready = /^Ready: (http:\/\/127\.0\.0\.1:\d+)$/m.exec(output);
      if (ready) resolve(ready[1]);
    };
    child.stdout.on('data', collect);
    child.stderr.on('data', collect);
    exited.then(() => reject(new Error(`dev ended:\n${output}`)));
  });
  return { url, kill, output: () => output };
}

// The programs that owners pipe an export into. They read a script by rules of their own (dot commands,
// backslash commands, line endings), which the in-process engines never meet.
import { execFileSync } from 'node:child_process';

const run = (program, options, input) => execFileSync(program, options, { input, encoding: 'utf8' });

/** Each loads the script into a new database and gives the query's rows as objects. */
export const SQL_SHELLS = {
  sqlite3: (script, query) =>
    JSON.parse(run('sqlite3', ['-bail', '-json', ':memory:'], `${script}${query};`)),

  psql(script, query) {
    // Debian's pg_virtualenv starts a server in a temporary folder for one command, and reports on both.
    const output = run(
      'pg_virtualenv',
      ['-t', '-c', '--encoding=UTF8 --locale=C', 'psql', '-XAtq', '-v', 'ON_ERROR_STOP=1'],
      `${script}SELECT 'row ' || row_to_json(found) FROM (${query}) AS found;`,
    );
    return [...output.matchAll(/^row (.*)$/gm)].map(([, row]) => JSON.parse(row));
  },
};

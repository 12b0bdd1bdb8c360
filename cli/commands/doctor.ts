import { Command } from 'commander';
import pc from 'picocolors';
import type { Result } from '../../workers/doctor/examine.js';
import { findLocalServer } from '../api.js';
import { print, table } from '../output.js';
import { printable } from '../render-difference.js';

const MARKS = {
  ok: pc.green('ok'),
  warning: pc.yellow('warn'),
  failed: pc.red('FAIL'),
  skipped: pc.dim('skip'),
};

export function doctorCommand(): Command {
  return new Command('doctor')
    .description('check the set-up, and say how to mend it')
    .option('--data-dir <dir>', 'check what `syncline start` runs on this data directory')
    .option('--json', 'print JSON')
    .action(async (options: { dataDir?: string; json?: boolean }) => {
      const { examine } = await import('../../workers/doctor/examine.js');
      const local = process.env.DATABASE_URL && !options.dataDir ? undefined : findLocalServer(options);
      const results = await examine({ ...process.env, ...local?.env });
      print(options, results, render);
      if (results.some(({ status }) => status === 'failed')) process.exitCode = 1;
    });
}

function render(results: Result[]): string {
  return table(
    results.flatMap(({ check, status, detail }) =>
      detail
        .split('\n')
        .map((line, index) => [index === 0 ? MARKS[status] : '', index === 0 ? check : '', printable(line)]),
    ),
  );
}

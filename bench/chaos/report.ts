import { printFigure } from '../report.js';
import { withoutRepeats } from './checks.js';
import type { World } from './world.js';

const VIOLATIONS_SHOWN = 4;

export function printFaults({ tally }: World): void {
  console.log('\nFaults');
  for (const [kind, count] of [...tally.byKind].sort(([, a], [, b]) => b - a)) printFigure(kind, count, '');
  printFigure('In all', tally.total, '');
}

export function printTraffic({ baseline, churn, customers, applicants, subscribers }: World): void {
  const { webhook } = subscribers.channels;
  const events = withoutRepeats(webhook);
  const differences = events.flatMap(
    ({ message }) => (message as { differences?: unknown[] }).differences ?? [],
  );
  console.log('\nTraffic');
  printFigure('Records at the start', baseline.size, '');
  printFigure('Changes at the providers, each to one record or many', churn.changes, '');
  printFigure('Differences delivered', differences.length, '');
  printFigure('Events delivered by webhook', events.length, '');
  printFigure('Repeats of them, under the same id', webhook.length - events.length, '');
  const employees = customers.flatMap(({ staff }) => staff?.employees ?? []);
  printFigure('Joiners, movers and leavers', employees.flatMap(({ career }) => career).length, '');
  printFigure('People erased', employees.filter(({ state }) => state === 'erased').length, '');
  printFigure('Applications', applicants.all.length, '');
  printFigure('Unknown outcomes left to an operator', applicants.decisions, '');
}

/** Any violation makes the run exit with 1. False: the check was not run. */
export function printCheck(name: string, violations: string[] | false): void {
  if (!violations) return console.log(`  not run ${name}`);
  console.log(`  ${violations.length === 0 ? 'passed' : 'FAILED'}  ${name}`);
  for (const line of violations.slice(0, VIOLATIONS_SHOWN)) console.log(`            ${line}`);
  if (violations.length > VIOLATIONS_SHOWN)
    console.log(`            and ${violations.length - VIOLATIONS_SHOWN} more`);
  if (violations.length > 0) process.exitCode = 1;
}

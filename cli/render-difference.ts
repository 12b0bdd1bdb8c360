import pc from 'picocolors';
import type { ChangeCounts, Difference } from '../core/changes/difference.js';
import { describeDifference } from '../core/describe-difference.js';

export { printable } from '../core/describe-difference.js';

export function renderDifference(difference: Difference): string {
  return describeDifference(difference, pc);
}

export function renderCounts({ added, changed, removed }: ChangeCounts): string {
  return [pc.green(`${added} added`), pc.yellow(`${changed} changed`), pc.red(`${removed} removed`)].join(
    ', ',
  );
}

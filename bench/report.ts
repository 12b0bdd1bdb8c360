const LABEL_WIDTH = 64;
const FIGURE_WIDTH = 9;

export type Target = { atLeast: number } | { atMost: number };

function printLine(label: string, figure: string, suffix: string): void {
  console.log(`  ${label.padEnd(LABEL_WIDTH)}${figure.padStart(FIGURE_WIDTH)} ${suffix}`);
}

export function printFigure(label: string, value: number, unit: string): void {
  printLine(label, Math.round(value).toLocaleString('en-US'), unit);
}

/** Prints a ratio, beside its target if it has one. A miss makes the run exit with 1. */
export function printRatio(label: string, ratio: number, target?: Target): void {
  if (!target) return printLine(label, ratio.toFixed(2), '×');
  const isMet = 'atLeast' in target ? ratio >= target.atLeast : ratio <= target.atMost;
  const wanted = 'atLeast' in target ? `at least ${target.atLeast}` : `at most ${target.atMost}`;
  if (!isMet) process.exitCode = 1;
  printLine(label, ratio.toFixed(2), `×   ${wanted}: ${isMet ? 'met' : 'MISSED'}`);
}

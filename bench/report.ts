const LABEL_WIDTH = 62;

export function printFigure(label: string, value: number, unit: string): void {
  console.log(
    `  ${label.padEnd(LABEL_WIDTH)}${Math.round(value).toLocaleString('en-US').padStart(9)} ${unit}`,
  );
}

/** Prints a ratio beside its target. A miss makes the run exit with 1. */
export function printRatio(
  label: string,
  ratio: number,
  target: { atLeast: number } | { atMost: number },
): void {
  const [isMet, wanted] =
    'atLeast' in target
      ? [ratio >= target.atLeast, `at least ${target.atLeast}`]
      : [ratio <= target.atMost, `at most ${target.atMost}`];
  if (!isMet) process.exitCode = 1;
  console.log(
    `  ${label.padEnd(LABEL_WIDTH)}${ratio.toFixed(1).padStart(9)} ×   ${wanted}: ${isMet ? 'met' : 'MISSED'}`,
  );
}

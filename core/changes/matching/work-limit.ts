import { InputError } from '../../errors.js';

/** A step is one comparison of two cells. The limit counts steps, not time, so it is the same on any machine. */
const BASE_STEPS = 1_000_000_000;
const STEPS_PER_ROW = 10_000;

/** The price in steps of other work. What stays in memory is priced high, so that the limit bounds memory too. */
export const STEPS = { startPair: 2, splitRow: 12, storeCell: 20, keepCandidates: 400, keepCandidateRow: 40 };

/** Takes steps from the allowance before they are done, and throws once it is used up. */
export type Spend = (steps: number) => void;

export class TooAlikeError extends InputError {}

export function workLimit(rowCount: number): Spend {
  let left = BASE_STEPS + STEPS_PER_ROW * rowCount;
  return (steps) => {
    left -= steps;
    if (left >= 0) return;
    throw new TooAlikeError(
      `Pairing ${rowCount.toLocaleString('en-US')} differing records by content would take too long. ` +
        'Set key fields that identify a record.',
    );
  };
}

import { SECOND } from '../../core/duration.js';

/** What differs between the full run and the quick one. */
export interface Pace {
  faults: number;
  workers: number;
  /** Whether faults may outlast the product's timeouts: freezes, long hangs, and workers that live through the wipe. */
  outlastsTimeouts: boolean;
  /** How often each process is struck. */
  rounds: number;
  longestHangMs: number;
  /** Between two faults of the product's processes, or of what they stand on. */
  longestCalmMs: number;
  /** Longer than a hang and a freeze together, so that a write's request cannot land after the search for it. */
  writeSettle: string;
}

export const FULL: Pace = {
  faults: 3000,
  workers: 2,
  outlastsTimeouts: true,
  rounds: Infinity,
  longestHangMs: 4 * SECOND,
  longestCalmMs: 40 * SECOND,
  writeSettle: '45s',
};

export const QUICK: Pace = {
  faults: 30,
  workers: 1,
  outlastsTimeouts: false,
  rounds: 1,
  longestHangMs: SECOND,
  longestCalmMs: 2 * SECOND,
  writeSettle: '5s',
};

export type TimeSource = () => number | Date;

/** A stand-in's own time, which need not agree with its caller's. */
export interface Clock {
  now(): number;
  iso(): string;
  /** Shifts the clock from here on. A negative shift makes it run behind. */
  advance(ms: number): void;
}

export const DAY_MS = 86_400_000;

export function createClock(source: TimeSource = Date.now): Clock {
  let shift = 0;
  const now = () => Number(source()) + shift;
  return {
    now,
    iso: () => new Date(now()).toISOString(),
    advance(ms) {
      shift += ms;
    },
  };
}

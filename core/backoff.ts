export interface Backoff {
  firstMs: number;
  maxMs: number;
}

/** Doubles with each failure. Up to half is taken off at random, so that clients that failed together spread out. */
export function backoffMs(failures: number, { firstMs, maxMs }: Backoff): number {
  const ceiling = Math.min(maxMs, firstMs * 2 ** Math.max(0, failures - 1));
  return Math.round(ceiling * (1 - Math.random() / 2));
}

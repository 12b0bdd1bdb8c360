/** What a response says about the provider's current rate-limit window. */
export interface RateWindow {
  remaining: number;
  resetsInMs: number;
}

/** The right to send one request. It is settled once, with what the response said. */
export interface RatePermit {
  settle(window: RateWindow | 'no limit' | 'no answer'): Promise<void>;
}

/** Requests left under a key, counted across all processes. */
export interface RateBudgets {
  /** `probing` means that another request is finding out the new window, so ask again shortly. */
  acquire(key: string): Promise<RatePermit | { waitMs: number; probing: boolean }>;
  block(key: string, ms: number): Promise<void>;
}

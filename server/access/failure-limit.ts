import { MINUTE } from '../../core/duration.js';
import { ApiError } from '../errors.js';

const WINDOW_MS = 5 * MINUTE;
const ADDRESSES_REMEMBERED = 10_000;

/** Shuts out an address for the rest of a window, once it has made too many distinct wrong guesses. */
export class FailureLimit {
  private readonly windows = new Map<string, { endsAt: number; guesses: Set<string> }>();

  constructor(private readonly limit: number) {}

  assertAllowed(address: string): void {
    const window = this.windowOf(address);
    if (!window || window.guesses.size < this.limit) return;
    const seconds = Math.ceil((window.endsAt - Date.now()) / 1000);
    const message = `Too many wrong keys have come from this address. Try again in ${seconds} s.`;
    throw new ApiError(429, 'PLATFORM.RATE_LIMIT_EXCEEDED', message, { 'retry-after': String(seconds) });
  }

  record(address: string, guess: string): void {
    const window = this.windowOf(address) ?? { endsAt: Date.now() + WINDOW_MS, guesses: new Set() };
    window.guesses.add(guess);
    this.windows.set(address, window);
    const [oldest = address] = this.windows.keys();
    if (this.windows.size > ADDRESSES_REMEMBERED) this.windows.delete(oldest);
  }

  private windowOf(address: string) {
    const window = this.windows.get(address);
    return window && window.endsAt > Date.now() ? window : undefined;
  }
}

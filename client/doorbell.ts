import { setTimeout as sleep } from 'node:timers/promises';
import { backoffMs } from '../core/backoff.js';
import { SECOND } from '../core/duration.js';

/** A flood of signals would starve a workflow, so rings for one key are at least this far apart. */
const GAP_MS = 250;
const RETRY_BACKOFF = { firstMs: SECOND / 2, maxMs: 5 * SECOND };

/**
 * Tells workflows, in the background, that Postgres holds something for them. Rings for one key merge,
 * and a failed one is repeated. What a dying process leaves unsent, housekeeping sends.
 */
export class Doorbell {
  private readonly wanted = new Set<string>();
  private readonly sending = new Map<string, Promise<void>>();
  private readonly closing = new AbortController();

  constructor(
    private readonly send: (key: string) => Promise<unknown>,
    private readonly onError: (error: unknown) => void,
  ) {}

  ring(key: string): void {
    this.wanted.add(key);
    if (!this.sending.has(key)) this.sending.set(key, this.sendWhileWanted(key));
  }

  /** Gives each waiting ring one last try. */
  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all(this.sending.values());
  }

  private async sendWhileWanted(key: string): Promise<void> {
    const { signal } = this.closing;
    let failures = 0;
    while (this.wanted.delete(key)) {
      try {
        await this.send(key);
        failures = 0;
      } catch (error) {
        if (failures++ === 0) this.onError(error);
        if (!signal.aborted) this.wanted.add(key);
      }
      if (this.wanted.has(key) && !signal.aborted)
        await sleep(failures > 0 ? backoffMs(failures, RETRY_BACKOFF) : GAP_MS);
    }
    this.sending.delete(key);
  }
}

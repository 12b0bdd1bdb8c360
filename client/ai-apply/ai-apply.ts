import type { ClientContext } from '../context.js';

export class AiApply {
  constructor(readonly context: ClientContext) {}

  /** @internal Housekeeping calls this each minute. Returns how many workflows it started. */
  restartLostWorkflows(): Promise<number> {
    return Promise.resolve(0);
  }

  /** @internal */
  close(): Promise<void> {
    return Promise.resolve();
  }
}

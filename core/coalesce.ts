export interface Coalesced {
  /** Runs the task now, or once more after the run under way. */
  poke: () => void;
  idle: () => Promise<void>;
}

/** A task that never overlaps itself, however often it is asked for. */
export function coalesce(task: () => Promise<void>, onError: (error: unknown) => void): Coalesced {
  let isWanted = false;
  let running: Promise<void> | undefined;

  async function runWhileWanted(): Promise<void> {
    while (isWanted) {
      isWanted = false;
      await task().catch(onError);
    }
    running = undefined;
  }

  return {
    poke() {
      isWanted = true;
      running ??= Promise.resolve().then(runWhileWanted);
    },
    idle: async () => running,
  };
}

interface Part {
  stop(): unknown;
  /** Rejects if the part dies by itself. */
  ended?: Promise<unknown>;
}

/** The running parts of a process. They stop in the reverse of the order in which they started. */
export class Lifetime {
  private readonly parts: Part[] = [];
  private readonly ending = new AbortController();
  private failure?: { error: unknown };

  add<T extends Part>(part: T): T {
    this.parts.push(part);
    part.ended?.catch((error: unknown) => {
      this.failure ??= { error };
      this.end();
    });
    // Ctrl-C during the start ends it at the next part.
    this.signal.throwIfAborted();
    return part;
  }

  get signal(): AbortSignal {
    return this.ending.signal;
  }

  end(): void {
    this.ending.abort();
  }

  /** Starts the parts, waits for `end` or for one to die, and stops them all. Rethrows the first failure. */
  async run(start: () => Promise<void>): Promise<void> {
    const ended = new Promise((resolve) => this.signal.addEventListener('abort', resolve));
    try {
      await start();
      await ended;
    } catch (error) {
      if (!this.signal.aborted) this.failure ??= { error };
    }
    await this.stop();
  }

  async stop(): Promise<void> {
    for (const part of this.parts.splice(0).reverse()) {
      try {
        await part.stop();
      } catch (error) {
        this.failure ??= { error };
      }
    }
    if (this.failure) throw this.failure.error;
  }
}

/** Runs a process until SIGINT or SIGTERM. */
export function runUntilStopped(start: (lifetime: Lifetime) => Promise<void>): Promise<void> {
  const lifetime = new Lifetime();
  let firstSignalAt: number | undefined;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      firstSignalAt ??= Date.now();
      // npm passes Ctrl-C on, so one press arrives twice. A later press means "now".
      if (Date.now() - firstSignalAt > 1000) process.exit(130);
      lifetime.end();
    });
  }
  return lifetime.run(() => start(lifetime));
}

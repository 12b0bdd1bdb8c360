import type { FastifyRequest } from 'fastify';
import type { Gate } from '../../store/database.js';

declare module 'fastify' {
  interface FastifyRequest {
    visit: Visit;
  }
}

/** What a request holds while it is under way. It ends once the connection is done with it and its handler has returned. */
export class Visit {
  /** Where its queries wait for their turn. */
  gate?: Gate;
  private readonly waiting = new AbortController();
  private readonly releases: (() => void)[] = [];
  private releaseBody?: () => void;
  private isClosed = false;
  private isHandling = false;

  constructor(private readonly request: FastifyRequest) {}

  /** Aborts when waiting for an outcome has lost its point: the caller has gone, or the server must stop. */
  get signal(): AbortSignal {
    return this.waiting.signal;
  }

  get hasCallerLeft(): boolean {
    return this.isClosed;
  }

  stopWaiting(): void {
    this.waiting.abort();
  }

  hold(release: () => void): void {
    this.releases.push(release);
    this.endIfDone();
  }

  holdBody(release: () => void): void {
    this.releaseBody = release;
    this.hold(release);
  }

  /** For a handler that has stored the body, and now waits. It must keep no reference of its own. */
  dropBody(): void {
    this.request.body = undefined;
    this.releaseBody?.();
  }

  /** Passes on what a handler returned. */
  awaitHandler<T>(result: T): T {
    if (!(result instanceof Promise)) return result;
    this.isHandling = true;
    const end = () => {
      this.isHandling = false;
      this.endIfDone();
    };
    result.then(end, end);
    return result;
  }

  close(): void {
    this.isClosed = true;
    this.stopWaiting();
    this.endIfDone();
  }

  private endIfDone(): void {
    if (this.isClosed && !this.isHandling) for (const release of this.releases.splice(0)) release();
  }
}

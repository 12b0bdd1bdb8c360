import { randomUUID } from 'node:crypto';
import { Realtime } from '../../client/realtime/realtime.js';
import type { RealtimeEvent } from '../../client/realtime/protocol.js';
import { explainFailure } from '../../connectors/http/certificates.js';
import { coalesce } from '../../core/coalesce.js';
import { SECOND } from '../../core/duration.js';
import { holdStream, releaseStream, saveStreamCursor } from '../../store/sync/streams.js';
import type { Services } from '../services.js';
import { findStreams, type WantedStream } from './find-streams.js';
import { guardedTransport } from './guarded-transport.js';

const RENEW_MS = 2 * SECOND;
const LEASE_MS = 15 * SECOND;

/** Listens to providers' event streams. Every worker runs this, and a lease gives each stream to one of them. */
export class StreamListeners {
  private readonly owner = randomUUID();
  private readonly listening = new Map<string, Realtime>();
  private readonly review = coalesce(
    () => this.holdLeases(),
    (error) => {
      this.warn(error);
      // Without Postgres the leases run out, and no event could be stored.
      for (const key of this.listening.keys()) this.drop(key);
    },
  );
  private readonly timer = setInterval(this.review.poke, RENEW_MS);

  constructor(private readonly services: Services) {
    this.review.poke();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await this.review.idle();
    for (const [key, realtime] of this.listening) {
      await realtime.close();
      await releaseStream(this.services.db, key, this.owner).catch((error: unknown) => this.warn(error));
    }
  }

  private async holdLeases(): Promise<void> {
    const streams = await findStreams(this.services);
    for (const key of this.listening.keys()) if (!streams.has(key)) this.drop(key);
    for (const [key, stream] of streams) {
      const lease = await holdStream(this.services.db, key, this.owner, LEASE_MS);
      if (!lease) this.drop(key);
      else if (!this.listening.has(key)) this.listen(key, stream, lease.cursor ?? undefined);
    }
  }

  private listen(key: string, { server }: WantedStream, cursor: string | undefined): void {
    const { db, http } = this.services;
    const realtime = new Realtime({ ...server, cursor, transport: guardedTransport(http) });
    this.listening.set(key, realtime);
    const isCurrent = () => this.listening.get(key) === realtime;
    const forward = (event?: RealtimeEvent) =>
      this.forward(key, event).catch((error: unknown) => {
        this.warn(error);
        // The next listener starts again at the stored cursor.
        if (isCurrent()) this.drop(key);
      });

    realtime.onEvent(forward);
    realtime.onCursor((next) => isCurrent() && saveStreamCursor(db, key, this.owner, next));
    // The provider may not replay all that a gap has hidden.
    realtime.onConnection((connected) => void (connected && forward()));
    realtime.onError((error) => this.warn(error));
    realtime.start();
  }

  /** Without an event, tells every integration on the stream to look. */
  private async forward(key: string, event?: RealtimeEvent): Promise<void> {
    const stream = (await findStreams(this.services)).get(key);
    for (const { id, settings } of stream?.integrations ?? []) {
      const hint = event ? stream?.definition.hint(event, settings) : { changed: 'unknown' as const };
      if (hint) await this.services.client.integrations.hint(id, hint, event?.id);
    }
  }

  private drop(key: string): void {
    void this.listening.get(key)?.close();
    this.listening.delete(key);
  }

  private warn(error: unknown): void {
    this.services.log.warn(`A provider's event stream: ${explainFailure(error)}`);
  }
}

import type { Logger } from 'pino';
import type { Catalog } from '../connectors/engine/catalog.js';
import type { HttpClient } from '../connectors/http/client.js';
import type { ApplySettings } from '../core/apply/settings.js';
import type { FormDrivers } from '../forms/driver.js';
import type { Vault } from '../store/access/vault.js';
import type { Database } from '../store/database.js';
import type { EventNews } from '../store/events/event-news.js';
import type { Waker } from '../store/wakeups.js';
import type { SendSlots } from './sends/send-slots.js';

export interface ApplyDependencies extends ApplySettings {
  drivers: FormDrivers;
}

export interface Dependencies {
  db: Database;
  vault: Vault;
  http: HttpClient;
  catalog: Catalog;
  news: EventNews;
  waker: Waker;
  /** Lets only so many of the bulk work's transactions run at once, so that the rest always finds a connection. */
  limitBulk: <T>(work: () => Promise<T>) => Promise<T>;
  sendSlots: SendSlots;
  publicUrl?: string;
  apply: ApplyDependencies;
  log: Logger;
  settings: {
    /** Events in a workflow's history at which it continues as new. */
    historyLimit: number;
    deletedRetentionMs: number;
    historyRetentionMs: number;
    stalledAfterMs: number;
    /** How long a write's effect may take to show in the provider's lists. */
    writeSettleMs: number;
  };
}

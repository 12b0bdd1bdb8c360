import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import type { Registry } from 'prom-client';
import type { Syncline } from '../client/syncline.js';
import type { Catalog } from '../connectors/engine/catalog.js';
import type { HttpClient } from '../connectors/http/client.js';
import type { ApplySettings } from '../core/apply/settings.js';
import type { Database } from '../store/database.js';
import type { EventNews } from '../store/events/event-news.js';
import type { Vault } from '../store/access/vault.js';

export interface ServerDependencies {
  db: Database;
  vault: Vault;
  http: HttpClient;
  catalog: Catalog;
  client: Syncline;
  log: FastifyBaseLogger;
  accessLog?: FastifyBaseLogger;
  /** Of this process. */
  metrics: Registry;
  news: EventNews;
  apply: ApplySettings;
  apiKey: string;
  dbConnections: number;
  /** Under way at once, of one key for one integration. */
  maxRequests: number;
  /** Of the large bodies that are in memory at once, in each lane. */
  bodyBudgetBytes: number;
  /** How long a stopping server keeps delivering while its sockets move to another. */
  drainGraceMs: number;
  /** Address ranges whose `X-Forwarded-*` headers are believed. */
  trustedProxies: string[];
  publicUrl?: string;
  temporalUiUrl?: string;
  /** Temporal's own metrics, where a worker shares the process. */
  workerMetrics?: () => Promise<string>;
}

/** Fastify, with routes typed by their zod schemas. */
export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

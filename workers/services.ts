import type { Logger } from 'pino';
import { connect, type Syncline } from '../client/syncline.js';
import { Catalog } from '../connectors/engine/catalog.js';
import { HttpClient } from '../connectors/http/client.js';
import { OutboundGuard } from '../connectors/http/guard.js';
import { ProxySettings } from '../connectors/http/proxy-settings.js';
import { messageOf } from '../core/errors.js';
import { Vault } from '../store/access/vault.js';
import type { Database } from '../store/database.js';
import { EventNews } from '../store/events/event-news.js';
import { openApply } from './apply.js';
import type { Config } from './config.js';
import { keepTemporalOffProxy } from './grpc-proxy.js';
import { loadProviders } from './load-providers.js';
import { createLog } from './log.js';
import { startTracing, type Tracing } from './tracing.js';

/** What the server and the worker both stand on. */
export interface Services extends Config {
  db: Database;
  vault: Vault;
  http: HttpClient;
  catalog: Catalog;
  client: Syncline;
  news: EventNews;
  apply: ReturnType<typeof openApply>;
  log: Logger;
  tracing?: Tracing;
  stop(): Promise<void>;
}

/** Checks the configuration, but connects to nothing yet. */
export async function openServices(config: Config): Promise<Services> {
  const log = createLog(config.logLevel);
  const http = new HttpClient(
    new OutboundGuard(config.allowedRanges, undefined, new ProxySettings(config.env)),
  );
  keepTemporalOffProxy(config.env.TEMPORAL_ADDRESS);
  const catalog = new Catalog(await loadProviders(config.providerPaths), config.env);
  const tracing = await startTracing(config.env, log);
  const client = connect({
    interceptors: tracing?.clientInterceptors,
    env: config.env,
    maxConnections: config.dbConnections,
    queryTimeoutMs: config.queryTimeoutMs,
    onError: (error) => log.warn(`A stored request has not reached Temporal yet: ${messageOf(error)}`),
  });
  const { db } = client.context;
  const news = new EventNews(db);
  const vault = new Vault(config.encryptionKey, config.otherEncryptionKeys);
  const apply = openApply({ env: config.env, db, vault, http, catalog });
  return {
    ...config,
    apply,
    db,
    news,
    vault,
    http,
    catalog,
    client,
    log,
    tracing,
    async stop() {
      await apply.stop();
      await news.stop();
      await http.close();
      await client.close();
      await tracing?.stop();
    },
  };
}

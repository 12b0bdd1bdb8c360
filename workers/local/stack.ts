import type { Environment } from '../../client/temporal.js';
import { migrate } from '../../store/migrate.js';
import { readConfig } from '../config.js';
import { assertReachable } from '../database.js';
import type { Lifetime } from '../lifetime.js';
import { startServer } from '../server.js';
import { openServices, type Services } from '../services.js';
import { startWorker } from '../worker.js';
import { openDataDir, type DataDir } from './data-dir.js';
import { reservePort, USUAL_PORTS } from './ports.js';
import { startPostgres } from './postgres.js';
import { findBinary, TEMPORAL_CLI } from './temporal-binary.js';
import { startTemporal } from './temporal.js';

export interface StackOptions {
  env: Environment;
  dataDir: string;
  host: string;
  port?: number;
  report: (line: string) => void;
}

export interface Stack {
  url: string;
  dataDir: string;
  services: Services;
}

/** Everything in one process, with an embedded server in place of each that the environment does not name. */
export async function startStack(lifetime: Lifetime, options: StackOptions): Promise<Stack> {
  const dataDir = lifetime.add(openDataDir(options.dataDir));
  const env: Environment = {
    ...options.env,
    SYNCLINE_API_KEY: options.env.SYNCLINE_API_KEY || dataDir.secrets.apiKey,
    SYNCLINE_ENCRYPTION_KEY: options.env.SYNCLINE_ENCRYPTION_KEY || dataDir.secrets.encryptionKey,
    // So that setting a key of one's own is a rotation, and loses nothing.
    SYNCLINE_OTHER_ENCRYPTION_KEYS:
      options.env.SYNCLINE_OTHER_ENCRYPTION_KEYS || dataDir.secrets.encryptionKey,
    SYNCLINE_WORKER_METRICS: options.env.SYNCLINE_WORKER_METRICS || `127.0.0.1:${await reservePort()}`,
  };
  // A mistake in a setting should show before the servers take their seconds.
  readConfig(env);

  const withPostgres = env.DATABASE_URL ? env : await embedPostgres(lifetime, env, dataDir);
  const withBoth = env.TEMPORAL_ADDRESS
    ? withPostgres
    : await embedTemporal(lifetime, withPostgres, dataDir, options.report);
  const services = lifetime.add(await openServices(readConfig(withBoth)));
  await assertReachable(services.db);
  await migrate(services.db);
  lifetime.add(await startWorker(services));
  const port = options.port ?? (await reservePort(USUAL_PORTS.http));
  const workerMetrics = async () => (await fetch(`http://${services.workerMetricsAddress}/metrics`)).text();
  const { url } = lifetime.add(
    await startServer({ ...services, workerMetrics }, { host: options.host, port }),
  );
  const filledIn = Object.entries(withBoth).filter(([name, value]) => value !== options.env[name]);
  dataDir.announce({ url, env: Object.fromEntries(filledIn) });
  return { url, dataDir: dataDir.path, services };
}

async function embedPostgres(
  lifetime: Lifetime,
  env: Environment,
  { path, secrets }: DataDir,
): Promise<Environment> {
  const { url } = lifetime.add(
    await startPostgres({ dir: path, password: secrets.postgresPassword, port: USUAL_PORTS.postgres }),
  );
  return { ...env, DATABASE_URL: url };
}

async function embedTemporal(
  lifetime: Lifetime,
  env: Environment,
  { path }: DataDir,
  report: StackOptions['report'],
): Promise<Environment> {
  const binary = await findBinary(TEMPORAL_CLI, env, report);
  const { address, uiUrl } = lifetime.add(
    await startTemporal({ binary, dir: path, port: USUAL_PORTS.temporal, uiPort: USUAL_PORTS.temporalUi }),
  );
  // A namespace, a key or a certificate in the environment is meant for some other server.
  const others = Object.entries(env).filter(([name]) => !name.startsWith('TEMPORAL_'));
  return { ...Object.fromEntries(others), TEMPORAL_ADDRESS: address, TEMPORAL_UI_URL: uiUrl };
}

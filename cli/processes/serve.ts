import { SECOND } from '../../core/duration.js';
import { runUntilStopped } from '../../workers/lifetime.js';
import { USUAL_PORTS } from '../../workers/local/ports.js';
import { startServer } from '../../workers/server.js';
import { openMigrated } from './open-migrated.js';

const EXIT_WITHIN_MS = 24 * SECOND;

export interface ServeOptions {
  host: string;
  port?: number;
}

function giveUp(): void {
  console.error('error: The server did not stop in time.');
  process.exit(1);
}

export function serve({ host, port = USUAL_PORTS.http }: ServeOptions): Promise<void> {
  return runUntilStopped(async (lifetime) => {
    // A query that hangs would keep the pool from closing, or the start from ending.
    lifetime.signal.addEventListener('abort', () => setTimeout(giveUp, EXIT_WITHIN_MS).unref());
    const services = await openMigrated(lifetime);
    const server = lifetime.add(await startServer(services, { host, port }));
    lifetime.add({ stop: () => server.drain() });
    services.log.info({ url: server.url }, 'The server is listening');
  });
}

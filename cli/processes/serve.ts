import { runUntilStopped } from '../../workers/lifetime.js';
import { USUAL_PORTS } from '../../workers/local/ports.js';
import { startServer } from '../../workers/server.js';
import { openMigrated } from './open-migrated.js';

export interface ServeOptions {
  host: string;
  port?: number;
}

export function serve({ host, port = USUAL_PORTS.http }: ServeOptions): Promise<void> {
  return runUntilStopped(async (lifetime) => {
    const services = await openMigrated(lifetime);
    const { url } = lifetime.add(await startServer(services, { host, port }));
    services.log.info({ url }, 'The server is listening');
  });
}

import { once } from 'node:events';
import { createServer } from 'node:http';
import { promptly } from '../client/temporal.js';
import { InputError, messageOf } from '../core/errors.js';
import type { Services } from './services.js';

export interface HealthServer {
  /** Whether the worker takes work: not while it starts, nor while it finishes its last. */
  isPolling: boolean;
  stop(): void;
}

/** A worker's probes. `/healthz` asks no other server, since a restart would mend none. */
export async function serveHealth({ db, client }: Services, address: string): Promise<HealthServer> {
  const { temporal } = client.context;
  const works = (call: Promise<unknown>) => call.then(Boolean, () => false);

  async function answer(path?: string): Promise<[status: number, body: object]> {
    if (path === '/healthz') return [200, { status: 'ok' }];
    if (path !== '/readyz') return [404, { error: 'A worker serves /healthz and /readyz.' }];
    const [postgres, hasTemporal] = await Promise.all([
      works(db.query('select')),
      works(promptly(temporal, () => temporal.workflowService.getSystemInfo({}))),
    ]);
    const parts = { polling: health.isPolling, postgres, temporal: hasTemporal };
    return [Object.values(parts).every(Boolean) ? 200 : 503, parts];
  }

  const server = createServer(({ url }, response) => {
    void answer(url?.split('?')[0]).then(([status, body]) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body)),
    );
  });
  const health: HealthServer = { isPolling: false, stop: () => server.close().closeAllConnections() };
  const [, host, port] = /^\[?(.*?)]?:(\d+)$/.exec(address) ?? [];
  try {
    await once(server.listen(Number(port), host), 'listening');
  } catch (error) {
    throw new InputError(
      `Cannot serve the worker's health on ${address} (${messageOf(error)}). Set SYNCLINE_WORKER_HEALTH to an address of this machine, with a port that nothing else uses.`,
    );
  }
  return health;
}

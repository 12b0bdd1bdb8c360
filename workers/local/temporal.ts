import { join } from 'node:path';
import { Connection } from '@temporalio/client';
import { keepTemporalOffProxy } from '../grpc-proxy.js';
import { startChildServer, stopChildServer, type ChildServer } from './child-server.js';
import { reservePort } from './ports.js';

/** Has customers take turns within a queue. Syncline also works without it. */
const FAIRNESS = ['--dynamic-config-value', 'matching.enableFairness=true'];

interface DevServerOptions {
  binary: string;
  dir: string;
  port?: number;
  /** Left out: no UI. */
  uiPort?: number;
  inMemory?: boolean;
  env?: Record<string, string>;
}

export interface DevServer extends ChildServer {
  address: string;
  uiUrl?: string;
}

export async function startTemporal(options: DevServerOptions): Promise<DevServer> {
  const { binary, dir } = options;
  await stopChildServer(dir, 'temporal');
  const port = await reservePort(options.port);
  const uiPort = options.uiPort && (await reservePort(options.uiPort));
  const address = `127.0.0.1:${port}`;
  keepTemporalOffProxy(address);
  const ui = uiPort ? ['--ui-port', String(uiPort), '--ui-disable-news-fetch'] : ['--headless'];
  const pragmas = ['journal_mode=WAL', 'synchronous=NORMAL'].flatMap((pragma) => ['--sqlite-pragma', pragma]);
  const storage = options.inMemory ? [] : ['--db-filename', join(dir, 'temporal.db'), ...pragmas];

  const server = await startChildServer({
    name: 'temporal',
    dir,
    command: binary,
    // Neither the server nor its UI has a sign-in, so both stay on loopback.
    args: [
      'server',
      'start-dev',
      '--ip',
      '127.0.0.1',
      '--port',
      String(port),
      ...ui,
      ...storage,
      ...FAIRNESS,
    ],
    env: { PATH: process.env.PATH, HOME: dir, TEMPORAL_VERSION_CHECK_DISABLED: '1', ...options.env },
    isReady: () => hasNamespace(address),
  });
  return { ...server, address, uiUrl: uiPort ? `http://127.0.0.1:${uiPort}` : undefined };
}

async function hasNamespace(address: string): Promise<boolean> {
  // A channel of its own each time: a shared one would still be backing off from the last refusal.
  const connection = Connection.lazy({
    address,
    interceptors: [],
    channelArgs: { 'grpc.use_local_subchannel_pool': 1 },
  });
  try {
    await connection.workflowService.describeNamespace({ namespace: 'default' });
    return true;
  } catch {
    return false;
  } finally {
    await connection.close();
  }
}

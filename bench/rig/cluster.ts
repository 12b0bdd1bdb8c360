import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Api } from '../../cli/api.js';
import type { Environment } from '../../client/temporal.js';
import { openDatabase, type Database } from '../../store/database.js';
import { migrate } from '../../store/migrate.js';
import type { ChildServer } from '../../workers/local/child-server.js';
import { livePidIn } from '../../workers/local/pid-file.js';
import { reservePort } from '../../workers/local/ports.js';
import { startPostgres } from '../../workers/local/postgres.js';
import { findBinary, TEMPORAL_CLI } from '../../workers/local/temporal-binary.js';
import { startTemporal } from '../../workers/local/temporal.js';
import { startChild, type Child } from './processes.js';
import { startRelay, type Relay } from './relay.js';
import { startTemporalOnPostgres } from './temporal-on-postgres.js';

const COMMAND = new URL('../../cli/main.js', import.meta.url);
const API_KEY = 'bench-api-key';

export interface Server extends Child {
  api: Api;
  port: number;
}

export interface ClusterOptions {
  env?: Environment;
  /** `postgres` is the production server, on the cluster's Postgres. Default: the dev server, on a file. */
  temporal?: 'dev' | 'postgres';
  /** The product reaches Postgres and Temporal through `relays`. */
  isRelayed?: boolean;
  /** The folder of an earlier release, which runs until `upgrade`. */
  release?: string;
}

/** A server would quietly take another port, where none of its clients looks. */
async function stillFree(port: number): Promise<number> {
  if ((await reservePort(port)) === port) return port;
  throw new Error(`Another program has taken port ${port}`);
}

/** The product as it is deployed: Postgres with fsync on, Temporal on disk, and each server and worker a process. */
export class Cluster {
  readonly db: Database;
  readonly env: Environment;
  /** Hears the log of every server and worker. */
  onLine?: (line: string) => void;
  readonly dir = mkdtempSync(join(tmpdir(), 'syncline-bench-'));
  private readonly children: Child[] = [];
  private postgres?: ChildServer;
  private temporal?: ChildServer;
  private readonly postgresUrl: string;
  private command: URL;

  private constructor(
    private readonly ports: { postgres: number; temporal: number },
    private readonly options: ClusterOptions,
    readonly relays?: Record<'postgres' | 'temporal', Relay>,
  ) {
    const urlAt = (port: number) => `postgres://syncline:bench@127.0.0.1:${port}/postgres`;
    this.postgresUrl = urlAt(ports.postgres);
    this.db = openDatabase(this.postgresUrl);
    this.command = options.release ? pathToFileURL(join(options.release, 'dist/cli/main.js')) : COMMAND;
    this.env = {
      DATABASE_URL: urlAt(relays?.postgres.port ?? ports.postgres),
      TEMPORAL_ADDRESS: `127.0.0.1:${relays?.temporal.port ?? ports.temporal}`,
      SYNCLINE_API_KEY: API_KEY,
      SYNCLINE_ENCRYPTION_KEY: 'bench-encryption-key',
      SYNCLINE_ALLOW_HOSTS: '127.0.0.1/32',
      ...options.env,
    };
  }

  /** Runs `work` on a new cluster, and then removes it. */
  static async use(work: (cluster: Cluster) => Promise<void>, options: ClusterOptions = {}): Promise<void> {
    const ports = { postgres: await reservePort(), temporal: await reservePort() };
    const relays = options.isRelayed
      ? { postgres: await startRelay(ports.postgres), temporal: await startRelay(ports.temporal) }
      : undefined;
    const cluster = new Cluster(ports, options, relays);
    try {
      await cluster.restartPostgres();
      await Promise.all([cluster.restartTemporal(), cluster.run(['migrate'], /^Applied/).ready]);
      await work(cluster);
    } finally {
      await cluster.stop();
    }
  }

  /** Migrates. Processes that start from now on are of this version. */
  async upgrade(): Promise<void> {
    await migrate(this.db);
    this.command = COMMAND;
  }

  /** Ends the child with the cluster. */
  adopt(child: Child): Child {
    this.children.push(child);
    return child;
  }

  startWorker(): Child {
    return this.run(['worker'], /The worker is running/);
  }

  startServer(port: number): Server {
    return {
      ...this.run(['serve', '--port', String(port)], /is listening/),
      port,
      api: new Api(`http://127.0.0.1:${port}`, API_KEY),
    };
  }

  /** One worker and one server, both ready. */
  async startProduct(): Promise<{ worker: Child; server: Server; api: Api }> {
    const [worker, server] = [this.startWorker(), this.startServer(await reservePort())];
    await Promise.all([worker.ready, server.ready]);
    return { worker, server, api: server.api };
  }

  async restartPostgres(): Promise<void> {
    await this.postgres?.stop();
    const port = await stillFree(this.ports.postgres);
    this.postgres = await startPostgres({
      dir: this.dir,
      password: 'bench',
      port,
      settings: { max_connections: '200' },
    });
  }

  async restartTemporal({ wipe = false } = {}): Promise<void> {
    await this.temporal?.stop();
    if (this.options.temporal === 'postgres') {
      for (const name of wipe ? ['temporal', 'temporal_visibility'] : [])
        await this.db.query(`drop database ${name} with (force)`);
      this.temporal = await startTemporalOnPostgres({
        dir: this.dir,
        port: this.ports.temporal,
        postgresUrl: this.postgresUrl,
      });
      return;
    }
    for (const file of wipe ? readdirSync(this.dir) : [])
      if (file.startsWith('temporal.db')) rmSync(join(this.dir, file));
    const binary = await findBinary(TEMPORAL_CLI, process.env, console.error);
    this.temporal = await startTemporal({
      binary,
      dir: this.dir,
      port: await stillFree(this.ports.temporal),
    });
  }

  pidOf(name: 'postgres' | 'temporal'): number | undefined {
    return livePidIn(join(this.dir, `${name}.pid`));
  }

  /** Ends it with no time to tidy up, so that its next start has to recover from its log. */
  async crash(name: 'postgres' | 'temporal'): Promise<void> {
    const pid = this.pidOf(name);
    if (!pid) throw new Error(`${name} is not running`);
    // Postgres takes SIGQUIT as a crash of all its processes. SIGKILL would reach only their parent.
    process.kill(pid, name === 'postgres' ? 'SIGQUIT' : 'SIGKILL');
    // It holds its port until its last thread has ended.
    await Promise.all([this[name]?.stop(), this[name]?.ended]);
  }

  private run(args: string[], readyOn: RegExp): Child {
    return this.adopt(
      startChild(this.command, { args, env: this.env, readyOn, onLine: (line) => this.onLine?.(line) }),
    );
  }

  private async stop(): Promise<void> {
    await Promise.all(this.children.map((child) => child.stop()));
    await this.db.end();
    for (const relay of Object.values(this.relays ?? {})) relay.close();
    await this.temporal?.stop();
    await this.postgres?.stop();
    rmSync(this.dir, { recursive: true, force: true, maxRetries: 3 });
  }
}

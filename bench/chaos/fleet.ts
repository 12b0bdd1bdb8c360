import type { Cluster, Server } from '../rig/cluster.js';
import type { Child } from '../rig/processes.js';

/** The product's processes. Nothing restarts one that ends by itself once it has started: that is a violation. */
export class Fleet {
  readonly crashes: string[] = [];
  readonly workers: Child[];
  server: Server;
  private readonly killed = new WeakSet<Child>();

  constructor(
    private readonly cluster: Cluster,
    port: number,
    workers: number,
  ) {
    this.server = this.watch('The server', cluster.startServer(port));
    this.workers = Array.from({ length: workers }, () => this.watch('A worker', cluster.startWorker()));
  }

  async ready(): Promise<void> {
    await Promise.all([this.server, ...this.workers].map(({ ready }) => ready));
  }

  kill(child: Child, signal: NodeJS.Signals = 'SIGKILL'): Promise<void> {
    this.killed.add(child);
    return child.stop(signal);
  }

  /** Starts a successor for each process that was killed. One that finds Postgres or Temporal down is started again. */
  async replaceKilled(): Promise<void> {
    const { cluster, killed, workers } = this;
    do {
      if (killed.has(this.server))
        this.server = this.watch('The server', cluster.startServer(this.server.port));
      for (const [index, worker] of workers.entries())
        if (killed.has(worker)) workers[index] = this.watch('A worker', cluster.startWorker());
      await Promise.allSettled([this.server, ...workers].map(({ ready }) => ready));
    } while ([this.server, ...workers].some((child) => killed.has(child)));
  }

  /** In the manual's order: the migrations, each worker, and then the server. */
  async upgrade(): Promise<void> {
    await this.cluster.upgrade();
    for (const child of [...this.workers, this.server]) {
      await this.kill(child, 'SIGTERM');
      await this.replaceKilled();
    }
  }

  private watch<T extends Child>(name: string, child: T): T {
    let wasReady = false;
    child.ready.then(
      () => (wasReady = true),
      () => {},
    );
    child.process.once('exit', (code, signal) => {
      if (!wasReady) this.killed.add(child);
      if (!this.killed.has(child)) this.crashes.push(`${name} ended by itself, with ${signal ?? code}`);
    });
    return child;
  }
}

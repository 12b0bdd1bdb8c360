import type { Cluster, Server } from '../rig/cluster.js';
import type { Child } from '../rig/processes.js';

/** The product's processes. Nothing restarts one that ends by itself: that is a violation. */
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

  kill(child: Child): Promise<void> {
    this.killed.add(child);
    return child.stop('SIGKILL');
  }

  /** Starts a successor for each process that was killed. */
  async replaceKilled(): Promise<void> {
    const { cluster, killed, server, workers } = this;
    if (killed.has(server)) this.server = this.watch('The server', cluster.startServer(server.port));
    for (const [index, worker] of workers.entries())
      if (killed.has(worker)) workers[index] = this.watch('A worker', cluster.startWorker());
    await this.ready();
  }

  private watch<T extends Child>(name: string, child: T): T {
    child.process.once('exit', (code, signal) => {
      if (!this.killed.has(child)) this.crashes.push(`${name} ended by itself, with ${signal ?? code}`);
    });
    return child;
  }
}

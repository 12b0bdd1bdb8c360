import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { NativeConnection, Worker } from '@temporalio/worker';
import { openTemporal, temporalSettings } from '../../client/temporal.js';
import { createLog } from '../../workers/log.js';
import { installRuntime } from '../../workers/runtime.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { startProvider } from '../rig/provider.js';
import { elapsed, median } from '../timing.js';
import { connectSockets, SETTLE_MS, webhookLatency } from './webhook-latency.js';

const WARM_UP = 40;
const SAMPLES = 61;
const SOCKETS = 1000;

/** Gives `work` a function that times one signal, until its activity has reported back to the sender. */
async function withBareTemporal(
  cluster: Cluster,
  work: (roundTrip: () => Promise<number>) => Promise<void>,
): Promise<void> {
  installRuntime(createLog('error'));
  const settings = temporalSettings(cluster.env);
  const [connection, client] = [await NativeConnection.connect(settings.connection), openTemporal(settings)];
  let onArrival = () => {};
  const worker = await Worker.create({
    connection,
    taskQueue: 'bare',
    workflowsPath: fileURLToPath(new URL('bare-workflow.js', import.meta.url)),
    activities: { arrive: () => Promise.resolve(onArrival()) },
  });
  const workflow = await client.workflow.start('bareWorkflow', { taskQueue: 'bare', workflowId: 'bare' });
  await worker.runUntil(() =>
    work(async () => {
      const arrival = new Promise<void>((resolve) => (onArrival = resolve));
      const latency = await elapsed(() => Promise.all([workflow.signal('go'), arrival]));
      await sleep(SETTLE_MS);
      return latency;
    }),
  );
  await Promise.all([connection.close(), client.connection.close()]);
}

export function measureRealtime(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const [{ api }, newCustomer] = await Promise.all([cluster.startProduct(), startProvider(cluster)]);
    const customer = newCustomer(5);
    await customer.load(api);
    const sockets = await connectSockets(api, 1);

    const [bare, ours]: [number[], number[]] = [[], []];
    await withBareTemporal(cluster, async (roundTrip) => {
      for (let sample = 0; sample < WARM_UP + SAMPLES; sample++) {
        bare.push(await roundTrip());
        ours.push(await webhookLatency(api, customer, sockets));
      }
    });
    const [bareMs, oursMs] = [median(bare.slice(WARM_UP)), median(ours.slice(WARM_UP))];
    printFigure('bare Temporal: signal to activity', bareMs, 'ms');
    printFigure('Syncline: webhook to WebSocket frame', oursMs, 'ms');
    printRatio('Syncline ÷ bare Temporal', oursMs / bareMs, { atMost: 2 });

    sockets.push(...(await connectSockets(api, SOCKETS - 1)));
    const fanOut: number[] = [];
    for (let sample = 0; sample < 15; sample++) fanOut.push(await webhookLatency(api, customer, sockets));
    printFigure(`webhook to the last of ${SOCKETS} sockets`, median(fanOut), 'ms');
    printRatio(`${SOCKETS} sockets ÷ one`, median(fanOut) / oursMs);
    await Promise.all(sockets.map((socket) => socket.close()));
  });
}

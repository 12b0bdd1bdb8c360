import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '../../cli/api.js';
import { Realtime } from '../../client/realtime/realtime.js';
import { createClock, startServer } from '../../sandbox/kit/index.js';
import type { Customer } from '../rig/provider.js';
import { elapsed } from '../timing.js';

/** Long enough for a workflow to be asleep again. */
export const SETTLE_MS = 150;

export async function connectSockets(api: Api, count: number): Promise<Realtime[]> {
  const sockets = Array.from({ length: count }, () => new Realtime({ url: api.url, apiKey: api.apiKey }));
  for (const socket of sockets) await socket.connect();
  return sockets;
}

/** Milliseconds from sending a provider's webhook until every socket has the change. */
export async function webhookLatency(api: Api, customer: Customer, sockets: Realtime[]): Promise<number> {
  await customer.edit();
  const arrivals = sockets.map(
    (socket) =>
      new Promise<void>((resolve) => {
        const stop = socket.onEvent(({ type, message }) => {
          if (type !== 'workflow_data_change' || message.workflowId !== customer.id) return;
          stop();
          resolve();
        });
      }),
  );
  const latency = await elapsed(() => Promise.all([customer.sendWebhook(api), ...arrivals]));
  await customer.idle(api);
  await sleep(SETTLE_MS);
  return latency;
}

/** Gives a customer an endpoint. `latency` is the time from a provider's webhook until that has the change. */
export async function watchDeliveries(api: Api, customer: Customer) {
  let onDelivery = () => {};
  const receiver = await startServer(() => (onDelivery(), { status: 200 }), createClock());
  await api.call('POST', '/v1/endpoints', {
    type: 'webhook',
    url: receiver.url,
    events: ['workflow_data_change'],
    integrations: [customer.id],
  });
  return {
    async latency(): Promise<number> {
      await customer.edit();
      const delivered = new Promise<void>((resolve) => (onDelivery = resolve));
      return elapsed(() => Promise.all([delivered, customer.sendWebhook(api)]));
    },
    close: () => receiver.close(),
  };
}

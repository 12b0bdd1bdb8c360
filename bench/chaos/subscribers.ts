import { Webhook } from 'standardwebhooks';
import type { Api } from '../../cli/api.js';
import { Realtime } from '../../client/realtime/realtime.js';
import type { EventType } from '../../core/events.js';
import type { ChangeView } from '../../core/unified/lists.js';
import { createClock, startServer, type SandboxServer } from '../../sandbox/kit/index.js';
import type { Delivered } from './checks.js';

const EVENTS: EventType[] = ['workflow_data_change', 'ai-apply-application-status-updated', 'write_finished'];
const LIFECYCLE: EventType[] = ['employee_joined', 'employee_moved', 'employee_left'];

export interface Subscribers {
  /** What each channel has brought, in order of arrival and with any repeats. */
  channels: Record<'webhook' | 'WebSocket', Delivered[]> & { concurrent?: Delivered[] };
  receivers: SandboxServer[];
  close(): Promise<void>;
}

/** Earlier releases have no lifecycle events and no `concurrency`. */
export async function subscribe(api: Api, view: ChangeView, isUpgraded: boolean): Promise<Subscribers> {
  const channels: Subscribers['channels'] = { webhook: [], WebSocket: [] };
  const settings = {
    events: isUpgraded ? EVENTS : [...EVENTS, ...LIFECYCLE],
    ...(view === 'unified' && { view }),
  };
  const receivers = [await startReceiver(api, settings, channels.webhook)];
  if (view === 'raw' && !isUpgraded) {
    channels.concurrent = [];
    receivers.push(await startReceiver(api, { ...settings, concurrency: 4 }, channels.concurrent));
  }

  const realtime = new Realtime({ url: api.url, apiKey: api.apiKey, cursor: '0', view });
  realtime.onEvent(({ id = '', type, message }) => channels.WebSocket.push({ id, type, message }));
  await realtime.connect();
  return {
    channels,
    receivers,
    close: async () => void (await Promise.all([realtime, ...receivers].map((part) => part.close()))),
  };
}

async function startReceiver(api: Api, settings: object, delivered: Delivered[]): Promise<SandboxServer> {
  const receiver = await startServer(({ body, headers }) => {
    const event = new Webhook(secret).verify(body, headers as Record<string, string>);
    const { id, eventType, data } = event as { id: string; eventType: string; data: object };
    delivered.push({ id, type: eventType, message: data });
    return { status: 200, body: { received: id } };
  }, createClock());
  const endpoint = { type: 'webhook', url: receiver.url, ...settings };
  const { secret } = await api.call<{ secret: string }>('POST', '/v1/endpoints', endpoint);
  return receiver;
}

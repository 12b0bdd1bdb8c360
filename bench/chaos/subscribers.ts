import { Webhook } from 'standardwebhooks';
import type { Api } from '../../cli/api.js';
import { Realtime } from '../../client/realtime/realtime.js';
import type { EventType } from '../../core/events.js';
import type { ChangeView } from '../../core/unified/lists.js';
import { createClock, startServer, type SandboxServer } from '../../sandbox/kit/index.js';
import type { Delivered } from './checks.js';

const EVENTS: EventType[] = ['workflow_data_change', 'ai-apply-application-status-updated', 'write_finished'];

export interface Subscribers {
  /** What each channel has brought, in order of arrival and with any repeats. */
  channels: Record<'webhook' | 'WebSocket', Delivered[]>;
  receiver: SandboxServer;
  close(): Promise<void>;
}

export async function subscribe(api: Api, view: ChangeView): Promise<Subscribers> {
  const channels: Subscribers['channels'] = { webhook: [], WebSocket: [] };
  const receiver = await startServer(({ body, headers }) => {
    const event = new Webhook(secret).verify(body, headers as Record<string, string>);
    const { id, eventType, data } = event as { id: string; eventType: string; data: object };
    channels.webhook.push({ id, type: eventType, message: data });
    return { status: 200, body: { received: id } };
  }, createClock());
  const { secret } = await api.call<{ secret: string }>('POST', '/v1/endpoints', {
    type: 'webhook',
    url: receiver.url,
    events: EVENTS,
    ...(view === 'unified' && { view }),
  });

  const realtime = new Realtime({ url: api.url, apiKey: api.apiKey, cursor: '0', view });
  realtime.onEvent(({ id = '', type, message }) => channels.WebSocket.push({ id, type, message }));
  await realtime.connect();
  return {
    channels,
    receiver,
    close: async () => void (await Promise.all([realtime.close(), receiver.close()])),
  };
}

import type { Duplex } from 'node:stream';
import { WebSocket } from 'ws';
import { SECOND } from '../../core/duration.js';
import { InputError } from '../../core/errors.js';
import { tokenSchema } from './protocol.js';

const TIMEOUT_MS = 15 * SECOND;

export interface RealtimeServer {
  /** The server's base URL. */
  url: string;
  apiKey: string;
  /** Default: `/realtime` under `url`. */
  socketUrl?: string;
  /** Where to acknowledge events, as Kadoa's server expects. Syncline's needs none. */
  ackUrl?: string;
  /** Replaces the default ways of making connections, as for a proxy. */
  transport?: Transport;
}

export interface Transport {
  post(
    url: string,
    headers: Record<string, string>,
    body?: string,
  ): Promise<{ status: number; text: string }>;
  /** A connected stream for a WebSocket, with TLS already on it for `wss:`. */
  connect?(url: URL): Promise<Duplex>;
}

const DIRECT: Transport = {
  async post(url, headers, body) {
    const response = await fetch(url, {
      method: 'POST',
      headers,
      body,
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    return { status: response.status, text: await response.text() };
  },
};

/** Gets a token and starts the handshake. Attach listeners before the next turn of the event loop. */
export async function dial(server: RealtimeServer): Promise<{ socket: WebSocket; channel: string }> {
  const { apiKey, transport = DIRECT } = server;
  const base = server.url.replace(/\/+$/, '');
  const { status, text } = await transport.post(`${base}/v4/oauth2/token`, {
    'x-api-key': apiKey,
    'content-type': 'application/json',
  });
  if (status === 401 || status === 403)
    throw new InputError(`${base} refused the API key (HTTP ${status}). Check the key.`);
  if (status !== 200) throw new Error(`${base} answered the request for a token with HTTP ${status}`);
  const token = tokenSchema.parse(JSON.parse(text));

  const url = new URL((server.socketUrl ?? `${base}/realtime`).replace(/^http/, 'ws'));
  url.searchParams.set('access_token', token.access_token);
  const stream = await transport.connect?.(url);
  const socket = new WebSocket(url, {
    handshakeTimeout: TIMEOUT_MS,
    ...(stream && { createConnection: () => stream }),
  });
  return { socket, channel: token.team_id };
}

export function acknowledge({ ackUrl, transport = DIRECT }: RealtimeServer, id: string): void {
  // Kadoa's own clients ignore the outcome too.
  if (ackUrl)
    transport.post(ackUrl, { 'content-type': 'application/json' }, JSON.stringify({ id })).catch(() => {});
}

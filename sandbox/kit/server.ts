import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Clock } from './clock.js';
import { createFaults, type Faults } from './faults.js';
import { bodyBytes, type Handler, type Reply, type SandboxRequest } from './http.js';

export interface SandboxServer {
  url: string;
  /** Every request so far, in order of arrival. */
  requests: SandboxRequest[];
  faults: Faults;
  clock: Clock;
  /** Set `on` to have each request keep its `reply`, which costs memory. */
  recording: { on: boolean };
  close(): Promise<void>;
}

/** Serves `handler` on a free loopback port. `basePath` is only appended to `url`. */
export async function startServer(handler: Handler, clock: Clock, basePath = ''): Promise<SandboxServer> {
  const requests: SandboxRequest[] = [];
  const recording = { on: false };
  const { faults, faultFor } = createFaults();

  async function handle(request: SandboxRequest): Promise<Reply> {
    try {
      return await handler(request);
    } catch (error) {
      return { status: 500, body: { error: `The sandbox itself failed: ${String(error)}` } };
    }
  }

  async function serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const request = await readRequest(incoming);
    requests.push(request);
    const fault = faultFor(request);
    const outcome = fault && (await fault(() => handle(request), request));
    if (outcome === 'drop') return void response.destroy();

    const reply = outcome ?? (await handle(request));
    const bytes = bodyBytes(reply);
    request.status = reply.status;
    if (recording.on) request.reply = reply;
    response.setHeader('content-type', 'application/json; charset=utf-8');
    response.setHeader('content-length', bytes.length);
    response.setHeader('date', new Date(clock.now()).toUTCString());
    response.writeHead(reply.status, reply.headers);
    if (outcome?.breakAfterBytes === undefined) response.end(bytes);
    else response.write(bytes.subarray(0, outcome.breakAfterBytes), () => response.destroy());
  }

  const server = createServer((incoming, response) => {
    serve(incoming, response).catch(() => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${basePath}`,
    requests,
    faults,
    clock,
    recording,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

async function readRequest(incoming: IncomingMessage): Promise<SandboxRequest> {
  const url = new URL(`http://127.0.0.1${incoming.url ?? '/'}`);
  return {
    method: incoming.method ?? 'GET',
    path: url.pathname,
    query: Object.fromEntries(url.searchParams),
    parameters: url.searchParams,
    headers: incoming.headers,
    body: await text(incoming),
  };
}

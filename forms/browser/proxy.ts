/** A loopback proxy that makes each of the browser's connections through the outbound guard. */
import { once } from 'node:events';
import { createServer, request, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { pipeline, type Duplex } from 'node:stream';
import type { OutboundGuard } from '../../connectors/http/guard.js';
import { portOf } from '../../connectors/http/hosts.js';
import type { HttpProxy } from '../../connectors/http/proxy.js';

export interface GuardedProxy {
  url: string;
  /** Why the last connection for this URL failed, if it did. The browser only learns that it did. */
  failureAt(url: string): unknown;
  close(): void;
}

/** A header of the proxy's own answer, when the site has given none. */
export const NO_ANSWER = 'x-syncline-no-answer';

const addressOf = (url: URL): string => `${url.hostname}:${portOf(url)}`;
const ignore = (): void => {};

export async function startProxy(guard: OutboundGuard): Promise<GuardedProxy> {
  const sockets = new Set<Duplex>();
  const failures = new Map<string, unknown>();

  function track(socket: Duplex): void {
    sockets.add(socket);
    socket.on('error', ignore).once('close', () => sockets.delete(socket));
  }

  async function dial(url: URL | null): Promise<{ socket: Socket; proxy?: HttpProxy } | undefined> {
    // No `.invalid` name exists, which is why Chromium's own services are pointed at one.
    if (!url || url.hostname.endsWith('.invalid')) return undefined;
    try {
      const way =
        url.protocol === 'http:' ? await guard.connectPlainly(url) : { socket: await guard.connectTo(url) };
      failures.delete(addressOf(url));
      track(way.socket);
      if (server.listening) return way;
      way.socket.destroy();
    } catch (error) {
      failures.set(addressOf(url), error);
    }
    return undefined;
  }

  async function forward(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    // Always answer: Chromium sends a request again, a POST too, if a reused connection closes in silence.
    const fail = (): void =>
      void (outgoing.headersSent ? outgoing.destroy() : outgoing.writeHead(502, { [NO_ANSWER]: '1' }).end());
    const url = URL.parse(incoming.url ?? '');
    const { socket, proxy } = (await dial(url)) ?? {};
    if (!url || !socket) return fail();
    outgoing.once('close', () => socket.destroy());

    const headers: IncomingMessage['headers'] = { ...incoming.headers, ...proxy?.headers };
    delete headers['proxy-connection'];
    const path = (proxy ? url.origin : '') + url.pathname + url.search;
    const upstream = request({ createConnection: () => socket, method: incoming.method, path, headers });
    upstream.on('error', (error) => {
      failures.set(addressOf(url), error);
      fail();
    });
    upstream.on('response', (response) => {
      if (proxy && response.statusCode === 407) {
        failures.set(addressOf(url), proxy.refusal(407, url.host));
        return fail();
      }
      try {
        outgoing.writeHead(response.statusCode ?? 502, response.rawHeaders);
        pipeline(response, outgoing, ignore);
      } catch {
        fail();
      }
    });
    incoming.pipe(upstream);
  }

  async function tunnel(incoming: IncomingMessage, client: Duplex, head: Buffer): Promise<void> {
    const { socket } = (await dial(URL.parse(`https://${incoming.url}`))) ?? {};
    if (!socket) return void client.end('HTTP/1.1 502 Bad Gateway\r\n\r\n');
    client.write('HTTP/1.1 200 Connection Established\r\n\r\n');
    socket.write(head);
    pipeline(client, socket, client, () => socket.destroy());
  }

  const server = createServer({ maxHeaderSize: 256 * 1024, keepAliveTimeout: 0 })
    .on('request', (incoming, outgoing) => void forward(incoming, outgoing).catch(() => outgoing.destroy()))
    .on('connect', (incoming, client, head) => void tunnel(incoming, client, head))
    .on('connection', track);
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    failureAt: (url) => failures.get(addressOf(new URL(url))),
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

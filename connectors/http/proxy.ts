/** A company's forward proxy. */
import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { connect, isIP, type Socket } from 'node:net';
import { unescape } from 'node:querystring';
import { connect as connectTls } from 'node:tls';
import { messageOf } from '../../core/errors.js';
import { explainFailure } from './certificates.js';
import { basicAuth } from './headers.js';
import { isSecure, portOf, withoutBrackets } from './hosts.js';

const CONNECT_TIMEOUT_MS = 10_000;

export class ProxyError extends Error {
  override name = 'ProxyError';
  /** As on a refused connection: nothing reached the target, so even a write may be tried again. */
  readonly syscall = 'connect';
}

/** Destroys the socket unless `ready` settles in time. */
export async function inTime<T>(socket: Socket, what: string, ready: Promise<T>): Promise<T> {
  const timer = setTimeout(
    () => socket.destroy(new Error(`Connecting to ${what} timed out`)),
    CONNECT_TIMEOUT_MS,
  );
  try {
    return await ready;
  } finally {
    clearTimeout(timer);
  }
}

export class HttpProxy {
  /** Without the credentials. */
  readonly url: URL;
  readonly headers: { 'proxy-authorization'?: string };

  constructor(
    readonly variable: string,
    value: string,
  ) {
    const url = URL.parse(value.includes('://') ? value : `http://${value}`);
    // The value may hold a password, so no message quotes it.
    if (!url || !/^https?:$/.test(url.protocol) || (url.pathname + url.search + url.hash).includes('@'))
      throw new ProxyError(
        `${variable} is not the URL of an HTTP proxy. Write it as http://user:password@host:3128, with the password percent-encoded`,
      );
    this.url = new URL(url.origin);
    this.headers = url.username
      ? { 'proxy-authorization': basicAuth(unescape(url.username), unescape(url.password)) }
      : {};
  }

  /** To the proxy itself. The operator named it, so its address may be private. */
  async connect(): Promise<Socket> {
    const host = withoutBrackets(this.url.hostname);
    const options = { host, port: portOf(this.url), noDelay: true };
    const [socket, event] = isSecure(this.url)
      ? [connectTls({ ...options, servername: isIP(host) ? undefined : host }), 'secureConnect']
      : [connect(options), 'connect'];
    try {
      await inTime(socket, this.url.host, once(socket, event));
      return socket;
    } catch (error) {
      throw this.failure(`cannot be reached: ${explainFailure(error)}. Check ${this.variable}`);
    }
  }

  /** Asks by name, since that is what a proxy's rules are written in. */
  async tunnel(target: URL): Promise<Socket> {
    const address = `${target.hostname}:${portOf(target)}`;
    const socket = await this.connect();
    const asking = request({
      createConnection: () => socket,
      method: 'CONNECT',
      path: address,
      headers: { host: address, connection: 'keep-alive', ...this.headers },
    }).end();
    const [{ statusCode = 0 }, , head] = (await inTime(socket, address, once(asking, 'connect')).catch(
      (error: unknown) => {
        throw this.failure(`opened no connection to ${address}: ${messageOf(error)}. Check ${this.variable}`);
      },
    )) as [IncomingMessage, Socket, Buffer];
    if (statusCode < 200 || statusCode > 299) {
      socket.destroy();
      throw this.refusal(statusCode, address);
    }
    if (head.length > 0) socket.unshift(head);
    return socket;
  }

  refusal(status: number, target: string): ProxyError {
    return this.failure(
      status === 407
        ? `wants other credentials (HTTP 407). Put a user and password for Basic authentication into ${this.variable}`
        : `answered HTTP ${status} for ${target}. Check that host's name, have the proxy allow it, or add it to NO_PROXY`,
    );
  }

  private failure(what: string): ProxyError {
    return new ProxyError(`The proxy ${this.url.host} ${what}`);
  }
}

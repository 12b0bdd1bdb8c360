import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { OutboundGuard } from '../../connectors/http/guard.js';
import { ProxySettings } from '../../connectors/http/proxy-settings.js';
import { tempDir } from '../support/basics.js';

/** A new CA, and a certificate from it for `names`, such as `DNS:jobs.test,IP:127.0.0.1`. */
export function issueCertificate(names) {
  const cwd = tempDir();
  const create = (args) =>
    execFileSync(
      'openssl',
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes ${args}`.split(' '),
      {
        cwd,
        stdio: 'ignore',
      },
    );
  create('-subj /CN=company -keyout ca.key -out ca.pem');
  create(
    `-subj /CN=server -CA ca.pem -CAkey ca.key -keyout key.pem -out cert.pem -addext subjectAltName=${names} -addext basicConstraints=CA:FALSE`,
  );
  const read = (name) => readFileSync(join(cwd, name));
  return { key: read('key.pem'), cert: read('cert.pem'), caFile: join(cwd, 'ca.pem') };
}

/** Resolves with the port. The server does not keep the process alive. */
export async function listen(server) {
  server.on('connection', (socket) => socket.unref());
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return server.address().port;
}

const PROXY_LOGIN = 'sync:p%40ss';

/** A forward proxy that wants PROXY_LOGIN. Whatever host it is asked for, it connects to that port of 127.0.0.1. */
export async function startForwardProxy(certificate = undefined) {
  const proxy = { asked: [], denies: [] };
  function verdict({ method, url, headers }) {
    if (headers['proxy-authorization'] !== `Basic ${btoa('sync:p@ss')}`) return 407;
    proxy.asked.push(`${method} ${url}`);
    return proxy.denies.some((host) => url.includes(host)) ? 403 : 200;
  }
  const server = (certificate ? createSecureServer(certificate) : createServer())
    .on('request', (incoming, outgoing) => {
      const status = verdict(incoming);
      if (status !== 200) return outgoing.writeHead(status).end();
      const { port, pathname, search } = new URL(incoming.url);
      const headers = { ...incoming.headers };
      delete headers['proxy-authorization'];
      const target = { host: '127.0.0.1', port, path: pathname + search, method: incoming.method, headers };
      const upstream = request({ ...target, agent: false }, (answer) =>
        answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
      );
      incoming.pipe(upstream.on('error', () => outgoing.destroy()));
    })
    .on('connect', (incoming, client) => {
      const status = verdict(incoming);
      client.on('error', () => {}).write(`HTTP/1.1 ${status} Said\r\n\r\n`);
      if (status !== 200) return client.end();
      pipeline(
        client,
        connect(Number(incoming.url.split(':').at(-1)), '127.0.0.1').unref(),
        client,
        () => {},
      );
    });
  proxy.host = `127.0.0.1:${await listen(server)}`;
  proxy.url = `${certificate ? 'https' : 'http'}://${PROXY_LOGIN}@${proxy.host}`;
  return proxy;
}

/** Resolves only the given names, each to a list of addresses. */
export function guardBehind(env, names = {}, allowed = []) {
  async function lookup(host) {
    if (!names[host]) throw Object.assign(new Error(`ENOTFOUND ${host}`), { syscall: 'getaddrinfo' });
    return (await names[host]).map((address) => ({ address, family: 4 }));
  }
  return new OutboundGuard(allowed, lookup, new ProxySettings(env));
}

/** For a process that has no outside DNS, and asks no resolver. */
export const WITHOUT_DNS = `--import=data:text/javascript,${encodeURIComponent(`
  import dns from 'node:dns/promises';
  import { syncBuiltinESMExports } from 'node:module';
  dns.lookup = async () => { throw new Error('ENOTFOUND') };
  syncBuiltinESMExports();
`)}`;

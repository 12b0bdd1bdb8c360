import { once } from 'node:events';
import { createServer } from 'node:http';
import { networkInterfaces } from 'node:os';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { WebSocket, WebSocketServer } from 'ws';
import { problemFromFailure } from '../../connectors/engine/responses.js';
import { HttpClient } from '../../connectors/http/client.js';
import { ProxySettings } from '../../connectors/http/proxy-settings.js';
import { reservePort } from '../../workers/local/ports.js';
import { guardedTransport } from '../../workers/streams/guarded-transport.js';
import { apply, BASIC_ANSWERS, parsed, startDrivers, useCareers } from '../forms/helpers.js';
import { startReceiver } from '../support/receiver.js';
import { guardBehind, issueCertificate, listen, startForwardProxy } from './support.js';

const sites = useCareers();
let proxy, http;
beforeEach(async () => void (proxy = await startForwardProxy()));
afterEach(() => http?.close());
const clientBehind = (...settings) => (http = new HttpClient(guardBehind(...settings)));

const BOTH = { HTTP_PROXY: 'plain:1', HTTPS_PROXY: 'http://secure:1' };
test.each([
  [BOTH, 'http://a.test', 'plain:1'],
  [BOTH, 'ws://a.test', 'plain:1'],
  [BOTH, 'https://a.test', 'secure:1'],
  [BOTH, 'wss://a.test', 'secure:1'],
  [{ HTTP_PROXY: 'plain:1' }, 'https://a.test', 'plain:1'],
  [{ HTTPS_PROXY: 'secure:1' }, 'http://a.test', undefined],
  [{ ...BOTH, https_proxy: 'lower:1' }, 'https://a.test', 'lower:1'],
  [{ ...BOTH, https_proxy: '' }, 'https://a.test', 'secure:1'],
  [{ ...BOTH, no_proxy: 'a.test', NO_PROXY: 'b.test' }, 'https://a.test', undefined],
  [BOTH, 'http://localhost:4000', undefined],
  [BOTH, 'http://127.0.0.9', undefined],
  [BOTH, 'http://[::1]', undefined],
  [{ HTTP_PROXY: 'socks5://a:1' }, 'http://127.0.0.1', undefined],
])('with %j, %s goes through %s', (env, url, host) => {
  expect(new ProxySettings(env).proxyFor(new URL(url))?.url.host).toBe(host);
});

test('no address of this machine goes through the proxy, whatever NO_PROXY lists', () => {
  const settings = new ProxySettings({ ...BOTH, NO_PROXY: 'a.test' });
  const own = Object.values(networkInterfaces()).flat();
  const hosts = own.map(({ address, family }) => (family === 'IPv6' ? `[${address}]` : address));
  const proxied = [...hosts, 'LOCALHOST.', 'b.test'].filter((host) =>
    settings.proxyFor(new URL(`https://${host}:8443`)),
  );
  expect(proxied).toEqual(['b.test']);
});

test.each([
  ['*', 'a.test', undefined],
  ['x.test, A.test', 'b.a.test.', 'ba.test'],
  ['.a.test', 'a.test', 'a.test.b.test'],
  ['*.a.test', 'b.a.test', 'b.test'],
  ['a.test:443', 'a.test', 'a.test:8443'],
  ['198.18.0.0/16', '198.18.2.3', '198.19.2.3'],
  ['198.18.2.3', '198.18.2.3', '198.18.2.33'],
  ['2001:db8::/48,,', '[2001:db8::1]', '[2001:db8:1::1]'],
  ['[2001:db8::1]:443', '[2001:db8::1]', '[2001:db8::1]:444'],
])('NO_PROXY=%s exempts %s and not %s', (NO_PROXY, exempt, other) => {
  const proxyFor = (host) => new ProxySettings({ ...BOTH, NO_PROXY }).proxyFor(new URL(`https://${host}`));
  expect(proxyFor(exempt)).toBeUndefined();
  if (other) expect(proxyFor(other)).toBeDefined();
});

test('a private proxy carries a request to a name that only it resolves, and NO_PROXY goes around it', async () => {
  const { port, requests } = await startReceiver(() => ({ body: 'yes' }));
  clientBehind({ HTTP_PROXY: proxy.url });
  const { body } = await http.send({ url: `http://far.test:${port}/a?b=c#d`, method: 'POST', body: 'hello' });
  expect(String(body)).toBe('yes');
  expect(requests).toMatchObject([{ url: '/a?b=c', text: 'hello', headers: { host: `far.test:${port}` } }]);
  // Naming a proxy opens its address to nothing else.
  await expect(http.send({ url: `http://${proxy.host}` })).rejects.toThrow('not a public address');
  await http.close();

  clientBehind({ HTTP_PROXY: proxy.url, NO_PROXY: 'near.test' }, { 'near.test': ['127.0.0.1'] }, [
    '127.0.0.1',
  ]);
  const redirect = await startReceiver(() => ({
    status: 302,
    headers: { location: `http://near.test:${port}` },
  }));
  await http.send({ url: `http://far.test:${redirect.port}`, redirects: 'any' });
  expect(requests[1].headers).not.toHaveProperty('proxy-authorization');
  expect(proxy.asked).toEqual([
    `POST http://far.test:${port}/a?b=c`,
    `GET http://far.test:${redirect.port}/`,
  ]);
});

test.each(['http', 'https'])('the guard judges the target of %s, also after a redirect', async (scheme) => {
  const names = { 'inside.test': ['127.0.0.2'], 'mixed.test': ['127.0.0.3', '127.0.0.2'] };
  clientBehind({ HTTP_PROXY: proxy.url }, names, ['127.0.0.3']);
  const { port } = await startReceiver(({ url }) => ({
    status: 302,
    headers: { location: `${scheme}://${url.slice(1)}:${port}` },
  }));
  for (const host of [
    'inside.test',
    'mixed.test',
    '127.0.0.2',
    'wiki',
    'wiki.',
    'db.internal',
    'a.b.svc',
    'a.localhost',
  ])
    for (const url of [`${scheme}://${host}:${port}`, `http://far.test:${port}/${host}`])
      await expect(http.send({ url, redirects: 'any' })).rejects.toThrow(/SYNCLINE_ALLOW_HOSTS/);
  expect(proxy.asked.filter((line) => !line.startsWith('GET http://far.test'))).toEqual([]);
});

test('a resolver that never answers holds a request up for three seconds', async () => {
  const { port } = await startReceiver();
  clientBehind({ HTTP_PROXY: proxy.url }, { 'far.test': new Promise(() => {}) });
  expect((await http.send({ url: `http://far.test:${port}`, timeoutMs: 9000 })).status).toBe(200);
});

test("a proxy's faults name their remedy, hide its password, and leave a write safe to repeat", async () => {
  proxy.denies.push('denied.test');
  const wrong = `http://sync:s3cret@${proxy.host}`;
  const secure = await startForwardProxy(issueCertificate('IP:127.0.0.1'));
  for (const [HTTP_PROXY, url, message] of [
    [wrong, 'https://far.test', /HTTP 407.*HTTP_PROXY/],
    [wrong, 'http://far.test', /HTTP 407.*HTTP_PROXY/],
    [proxy.url, 'https://denied.test', /HTTP 403 for denied.test:443.*NO_PROXY/],
    [`http://a:s3cret@127.0.0.1:${await reservePort()}`, 'https://far.test', /cannot be reached.*HTTP_PROXY/],
    ['socks5://a:s3cret@127.0.0.1:1', 'https://far.test', /HTTP_PROXY is not the URL of an HTTP proxy/],
    ['http://localhost:1/s3cret@127.0.0.1:1', 'http://far.test', /percent-encoded/],
    [secure.url, 'https://far.test', /proxy.*not trusted.*NODE_EXTRA_CA_CERTS/],
  ]) {
    const error = await clientBehind({ HTTP_PROXY })
      .send({ url })
      .catch((error) => error);
    expect(error.message).toMatch(message);
    expect(error.message).not.toMatch(/s3cret|p%40ss/);
    expect(problemFromFailure('It', error).kind).toBe('unreachable');
  }
});

test("a provider's stream is tunnelled", async () => {
  const server = createServer();
  new WebSocketServer({ server }).on('connection', (socket) => socket.send('news'));
  const url = new URL(`ws://far.test:${await listen(server)}`);
  const stream = await guardedTransport(clientBehind({ HTTP_PROXY: proxy.url })).connect(url);
  const socket = new WebSocket(url, { createConnection: () => stream });
  expect(String((await once(socket, 'message'))[0])).toBe('news');
  expect(proxy.asked).toEqual([`CONNECT ${url.host}`]);
  socket.terminate();
});

test('the browser applies through the proxy, behind the guard, and tells of wrong credentials', async () => {
  const posting = sites.careers.addPosting('plain');
  const at = (host) => posting.url.replace('127.0.0.1', host);
  const drivers = startDrivers({
    guard: guardBehind({ HTTP_PROXY: proxy.url }, { 'inside.test': ['127.0.0.2'] }),
  });
  const refused = startDrivers({ guard: guardBehind({ HTTP_PROXY: proxy.host }) });
  try {
    expect((await apply(drivers, await parsed(drivers, at('far.test')), BASIC_ANSWERS)).status).toBe(
      'submitted',
    );
    expect(posting.applications).toHaveLength(1);
    expect((await drivers.parse(at('inside.test'))).reason).toMatch(/not a public address/);
    expect(new Set(proxy.asked.map((line) => new URL(line.split(' ')[1]).hostname))).toEqual(
      new Set(['far.test']),
    );
    for (const url of [at('far.test'), at('far.test').replace('http', 'https')])
      expect((await refused.parse(url)).reason).toMatch(/HTTP 407.*HTTP_PROXY/);
  } finally {
    await Promise.all([drivers.close(), refused.close()]);
  }
});

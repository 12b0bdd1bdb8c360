import { gzipSync } from 'node:zlib';
import { afterEach, expect, test } from '@jest/globals';
import { HttpClient } from '../../connectors/http/client.js';
import { OutboundGuard } from '../../connectors/http/guard.js';
import { checkDestination } from '../../server/endpoint-setup.js';
import { startReceiver } from '../support/receiver.js';

// Addresses in these tables are only classified. Whatever is dialled is a server of the test's own.

test.each([
  '127.0.0.1',
  '127.8.9.10',
  '0.0.0.0',
  '10.0.0.1',
  '172.16.0.1',
  '172.31.255.255',
  '192.168.1.1',
  '100.64.0.1',
  '169.254.1.1',
  '198.18.0.1',
  '224.0.0.1',
  '255.255.255.255',
  '::',
  '::1',
  'fe80::1',
  'fd00::1',
  'ff02::1',
  '::ffff:10.0.0.1',
  '::ffff:7f00:1',
  '64:ff9b::a00:1',
  '2002:a00:1::',
  '::a00:1',
])('%s is refused', (address) => {
  expect(new OutboundGuard().permits(address)).toBe(false);
});

test.each(['93.184.216.34', '172.32.0.1', '2606:2800:220:1::1', '64:ff9b::5db8:d822'])(
  '%s is public',
  (address) => {
    expect(new OutboundGuard().permits(address)).toBe(true);
  },
);

test('SYNCLINE_ALLOW_HOSTS opens its ranges and no others', () => {
  const guard = new OutboundGuard(['10.1.0.0/16', 'fd00::1']);
  expect(
    ['10.1.2.3', '::ffff:10.1.2.3', 'fd00::1', '10.2.0.1', 'fd00::2'].map((address) =>
      guard.permits(address),
    ),
  ).toEqual([true, true, true, false, false]);
  expect(() => new OutboundGuard(['localhost'])).toThrow(/SYNCLINE_ALLOW_HOSTS: "localhost".*CIDR/);
});

let http;
afterEach(() => http?.close());

function clientWith(allowed, answers) {
  const lookup = async (host) =>
    [answers[host].length > 1 ? answers[host].shift() : answers[host][0]].map((address) => ({
      address,
      family: 4,
    }));
  http = new HttpClient(new OutboundGuard(allowed, lookup));
  return http;
}

test('a private address is never dialled, however it is written', async () => {
  const { port, requests } = await startReceiver();
  clientWith([], { 'inside.test': ['127.0.0.1'] });
  for (const host of ['127.0.0.1', 'inside.test', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]'])
    await expect(http.send({ url: `http://${host}:${port}` })).rejects.toThrow(
      /not a public address.*SYNCLINE_ALLOW_HOSTS/,
    );
  await expect(
    checkDestination({ http }, { type: 'webhook', url: `http://inside.test:${port}` }),
  ).rejects.toThrow(/^url: inside.test resolves to 127.0.0.1/);
  expect(requests).toEqual([]);
});

test('the address that was checked is the one dialled, and each redirect is checked again', async () => {
  const { port, requests } = await startReceiver(() => ({
    status: 302,
    headers: { location: `http://other.test:${port}` },
  }));
  const answers = { 'first.test': ['127.0.0.1', '127.0.0.2'], 'other.test': ['127.0.0.2'] };
  clientWith(['127.0.0.1/32'], answers);
  await expect(http.send({ url: `http://first.test:${port}`, redirects: 'any' })).rejects.toThrow(
    /other.test resolves to 127.0.0.2/,
  );
  expect(requests).toHaveLength(1);
});

test('a response is limited in size after decompression, and in time', async () => {
  const bomb = await startReceiver(() => ({
    headers: { 'content-encoding': 'gzip' },
    body: gzipSync(Buffer.alloc(3 * 2 ** 20)),
  }));
  const silent = await startReceiver(() => new Promise(() => {}));
  clientWith(['127.0.0.1/32'], {});
  await expect(http.send({ url: bomb.url, maxBytes: 2 ** 20 })).rejects.toThrow(
    'larger than the limit of 1 MiB',
  );
  await expect(http.send({ url: silent.url, timeoutMs: 50 })).rejects.toThrow(
    'No complete answer within 0.05 s',
  );
});

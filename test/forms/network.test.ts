import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { findChromium } from '../../forms/browser/chromium.js';
import { startProxy } from '../../forms/browser/proxy.js';
import { OutboundGuard } from '../../connectors/http/guard.js';
import { BASICS, choices, form } from '../../sandbox/careers/site.js';
import { apply, BASIC_ANSWERS, loopbackGuard, pageOf, parsed, startDrivers, useCareers } from './helpers.js';

const lookups = [];
const context = useCareers({
  guard: loopbackGuard({ 'jobs.test': '127.0.0.1', 'inside.test': '127.0.0.2' }, lookups),
});

/** A server of our own at a loopback address that the guard does not allow. */
const inside = { connections: 0 };
beforeAll(async () => {
  inside.server = createServer((socket) => (inside.connections++, socket.destroy()));
  await once(inside.server.listen(0, '127.0.0.2'), 'listening');
  inside.port = inside.server.address().port;
});
afterAll(() => inside.server.close());

test("the browser asks for no host but the posting's, through a parse and a submission", async () => {
  const posting = context.careers.addPosting('plain');
  const stored = await parsed(context.drivers, posting.url.replace('127.0.0.1', 'jobs.test'));
  expect((await apply(context.drivers, stored, BASIC_ANSWERS)).status).toBe('submitted');
  expect(new Set(lookups)).toEqual(new Set(['jobs.test']));
});

test('loopback gets no bypass', async () => {
  const drivers = startDrivers({ guard: new OutboundGuard([], async () => []) });
  const posting = context.careers.addPosting('plain');
  const result = await drivers.parse(posting.url).finally(drivers.close);
  expect(result).toEqual({ status: 'no_form', reason: expect.stringContaining('SYNCLINE_ALLOW_HOSTS') });
  expect(context.careers.requests.filter(({ path }) => posting.url.endsWith(path))).toEqual([]);
});

test.each(['http://inside.test', 'https://127.0.0.2'])('a redirect to %s is refused', async (origin) => {
  const posting = context.careers.addPosting('plain');
  context.careers.faults.reply(
    { status: 302, headers: { location: `${origin}:${inside.port}/` } },
    { when: ({ path }) => posting.url.endsWith(path) },
  );
  expect(await context.drivers.parse(posting.url)).toEqual({
    status: 'no_form',
    reason: expect.stringContaining('not a public address'),
  });
  expect(inside.connections).toBe(0);
});

test("a page's frames, images, requests and sockets pass the guard", async () => {
  const at = `127.0.0.2:${inside.port}`;
  const extras = `<iframe src="http://${at}/"></iframe><img src="https://${at}/">
    <script>fetch('http://${at}/'); new WebSocket('ws://${at}/')</script>`;
  const stored = await parsed(
    context.drivers,
    context.careers.addPosting(pageOf((page) => form(page, BASICS) + extras)).url,
  );
  expect((await apply(context.drivers, stored, BASIC_ANSWERS)).status).toBe('submitted');
  expect(inside.connections).toBe(0);
});

test('a form in a frame from another site is read and sent', async () => {
  const inner = context.careers.addPosting('plain');
  const frame = `<div style="height: 5000px"></div><iframe loading="lazy" src="${inner.url.replace('127.0.0.1', 'jobs.test')}"></iframe>`;
  const stored = await parsed(context.drivers, context.careers.addPosting(pageOf(frame)).url);
  expect((await apply(context.drivers, stored, BASIC_ANSWERS)).status).toBe('submitted');
  expect(inner.applications).toHaveLength(1);
});

test('a parse sends nothing, even from a page that submits whenever a choice is made', async () => {
  const script = `<script>document.forms[0].onchange = ({ currentTarget: form, target }) => {
    navigator.sendBeacon(form.action, new FormData(form));
    fetch(form.action, { method: 'PUT', keepalive: true });
    form.method = target.value;
    form.submit();
  }</script>`;
  const posting = context.careers.addPosting(
    pageOf((page) => form(page, BASICS + choices('radio', 'how', 'How?', ['get', 'post'])) + script),
  );
  await parsed(context.drivers, posting.url);
  const base = new URL(posting.url).pathname;
  expect(context.careers.requests.filter(({ path }) => path.startsWith(`${base}/`))).toEqual([]);
});

test('the proxy tunnels to an allowed address', async () => {
  const proxy = await startProxy(loopbackGuard());
  const { host } = new URL(context.careers.url);
  const socket = connect(Number(new URL(proxy.url).port), '127.0.0.1');
  socket.write(`CONNECT ${host} HTTP/1.1\r\n\r\n`);
  expect(String(await once(socket, 'data'))).toMatch(/^HTTP\/1.1 200/);
  socket.write(`GET /jobs HTTP/1.1\r\nhost: ${host}\r\n\r\n`);
  expect(String(await once(socket, 'data'))).toMatch(/text\/html/);
  socket.destroy();
  proxy.close();
});

test('only web addresses are opened', async () => {
  expect(await context.drivers.parse(import.meta.url)).toEqual({
    status: 'no_form',
    reason: expect.stringContaining('http://'),
  });
});

test('a missing Chromium comes with a remedy', () => {
  expect(() => findChromium(undefined, '')).toThrow(/none on PATH.*SYNCLINE_CHROMIUM_PATH/);
  expect(() => findChromium('/no/chromium')).toThrow(/no Chromium at \/no\/chromium.*Install it/);
});

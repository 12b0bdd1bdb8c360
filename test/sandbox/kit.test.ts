import { afterAll, beforeEach, expect, test } from '@jest/globals';
import { createClock, createRandom, createRateLimiter, startServer } from '../../sandbox/kit/index.js';

let handled = 0;
const clock = createClock(() => new Date('2030-01-01T00:00:00Z'));
const server = await startServer(() => ({ status: 200, body: { handled: ++handled } }), clock);
const get = (path = '/') => fetch(server.url + path);
afterAll(() => server.close());
beforeEach(() => {
  handled = 0;
  server.faults.clear();
});

test('logs requests and tells its own time', async () => {
  clock.advance(-60_000);
  const response = await fetch(`${server.url}/a?b=c%3D`, { method: 'POST', headers: { d: 'e' }, body: 'f' });
  expect(response.headers.get('date')).toBe('Mon, 31 Dec 2029 23:59:00 GMT');
  expect(server.requests.at(-1)).toMatchObject({
    method: 'POST',
    path: '/a',
    query: { b: 'c=' },
    headers: { d: 'e' },
    body: 'f',
    status: 200,
  });
});

test('a fault hits only the matching requests, a counted number of times', async () => {
  server.faults.reply({ status: 418 }, { when: ({ path }) => path === '/x', skip: 1, times: 2 });
  const statuses = [];
  for (const path of ['/x', '/y', '/x', '/y', '/x', '/x']) statuses.push((await get(path)).status);
  expect(statuses).toEqual([200, 200, 418, 200, 418, 200]);
});

test('serves an HTML error page', async () => {
  server.faults.htmlError(502);
  const response = await get();
  expect([response.status, response.headers.get('content-type')]).toEqual([502, 'text/html']);
  expect(await response.text()).toContain('<h1>502 Bad Gateway</h1>');
});

test('truncates a body, visibly to HTTP or not', async () => {
  server.faults.truncate();
  await expect(get().then((response) => response.text())).rejects.toThrow('terminated');
  server.faults.truncate({ cleanly: true });
  expect(await (await get()).text()).toBe('{"hand');
});

test.each([false, true])('drops a connection (after handling: %s)', async (afterHandling) => {
  server.faults.drop({ afterHandling });
  await expect(get()).rejects.toThrow('fetch failed');
  expect(handled).toBe(afterHandling ? 1 : 0);
});

test('holds a request while others pass', async () => {
  const hold = server.faults.hold();
  const held = get('/held');
  expect((await hold.arrived).path).toBe('/held');
  expect(await (await get()).json()).toEqual({ handled: 1 });
  hold.release();
  expect(await (await held).json()).toEqual({ handled: 2 });
});

test('closes although a request is held', async () => {
  const other = await startServer(() => ({ status: 200 }), clock);
  const hold = other.faults.hold();
  const failure = expect(fetch(other.url)).rejects.toThrow('fetch failed');
  await hold.arrived;
  await other.close();
  await failure;
});

test('the rate limit resets with its window', () => {
  const take = createRateLimiter({ limit: 1, windowMs: 10_000 }, clock);
  expect(take()).toEqual({ allowed: true, limit: 1, remaining: 0, resetSeconds: 10 });
  clock.advance(9500);
  expect(take()).toMatchObject({ allowed: false, resetSeconds: 1 });
  clock.advance(500);
  expect(take().allowed).toBe(true);
});

test('a seed decides the random values', () => {
  expect(createRandom(7).id()).toBe(createRandom(7).id());
  expect(createRandom(7).id()).not.toBe(createRandom(8).id());
});

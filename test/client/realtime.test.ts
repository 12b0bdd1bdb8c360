import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { Realtime } from '../../client/realtime/realtime.js';
import { startKadoaSandbox } from '../../sandbox/kadoa/index.js';
import { eventually } from '../support/basics.js';
import { range } from '../support/events.js';

let kadoa, stream, realtime;
beforeEach(async () => {
  kadoa = await startKadoaSandbox({ heartbeatMs: 100 });
  stream = kadoa.stream;
});
afterEach(async () => {
  await realtime.close();
  await kadoa.close();
});

async function listen(options = {}) {
  realtime = new Realtime({ url: kadoa.url, apiKey: kadoa.apiKey, socketUrl: stream.url, ...options });
  const [names, connections, errors] = [[], [], []];
  realtime.onEvent(({ type, message }) => names.push(`${type} ${message.name}`));
  realtime.onConnection((connected) => connections.push(connected));
  realtime.onError(({ message }) => errors.push(message));
  await realtime.connect();
  await eventually(() => stream.subscriptions.length === 1);
  return { names, connections, errors };
}

test("reads each of Kadoa's three envelopes, and acknowledges where it is asked to", async () => {
  const { names } = await listen({ ackUrl: `${stream.url.replace('ws', 'http')}/api/v1/events/ack` });
  const ids = ['current', 'sdk', 'older'].map((name) => stream.emit('finished', { name }, name).id);
  await eventually(() => expect(names).toEqual(['finished current', 'finished sdk', 'finished older']));
  await eventually(() => expect([...stream.acks].sort()).toEqual(ids.sort()));
  expect(stream.subscriptions).toEqual([{ action: 'subscribe', channel: 'sandbox-team' }]);
});

test('overlaps sockets through a drain, and drops the repeats', async () => {
  const { names, connections } = await listen();
  const { cursor } = stream.emit('event', { name: 1 });
  stream.drain();
  await eventually(() => stream.subscriptions.length === 2);
  stream.emit('event', { name: 2 });

  await eventually(() => stream.openSockets() === 1 && names.length > 1);
  expect(names).toEqual(['event 1', 'event 2']);
  expect(stream.subscriptions[1].lastCursor).toBe(cursor);
  expect(connections).toEqual([true]);
});

test('gives up on a silent socket, retries until a server answers, and misses nothing', async () => {
  const { names, connections, errors } = await listen({ heartbeatTimeoutMs: 2000 });
  stream.emit('event', { name: 1 });
  stream.goSilent();
  stream.emit('event', { name: 2 });
  kadoa.faults.htmlError(502);

  await eventually(() => expect(names).toEqual(['event 1', 'event 2']));
  expect(connections).toEqual([true, false, true]);
  expect(errors).toEqual([expect.stringMatching(/silent/), expect.stringMatching(/HTTP 502/)]);
});

test('moves the cursor only behind slow listeners, and survives one that throws', async () => {
  const { names, errors } = await listen();
  let release;
  const gate = new Promise((resolve) => (release = resolve));
  const persisted = [];
  realtime.onEvent(({ message }) => (message.name === '1' ? Promise.reject(new Error('Mine')) : gate));
  realtime.onCursor((cursor) => persisted.push(cursor));
  const cursors = range(300).map((name) => stream.emit('event', { name }).cursor);

  await eventually(() => names.length === 1);
  expect(realtime.cursor).toBeUndefined();
  release();
  await eventually(() => expect(persisted).toEqual(cursors));
  expect(errors).toEqual(['Mine']);
});

test('a wrong key fails the first connection, and says so', async () => {
  await expect(listen({ apiKey: 'wrong' })).rejects.toThrow(/refused the API key/);
});

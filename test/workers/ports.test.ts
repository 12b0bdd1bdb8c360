import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { reservePort } from '../../workers/local/ports.js';

async function listenOn(port) {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

async function reserveInAnotherProcess(preferred) {
  const ports = new URL('../../dist/workers/local/ports.js', import.meta.url);
  const script = `import('${ports}').then((ports) => ports.reservePort(${preferred})).then(JSON.stringify).then(console.log)`;
  return Number((await promisify(execFile)(process.execPath, ['-e', script])).stdout);
}

const many = (length, make) => Promise.all(Array.from({ length }, make));

test('no socket that names no port is given a reserved one', async () => {
  const reserved = await many(200, () => reservePort());
  const others = await many(500, () => listenOn(0));
  const taken = others.map((server) => server.address().port);
  for (const server of others) server.close();

  expect(new Set(reserved).size).toBe(200);
  expect(reserved.filter((port) => taken.includes(port))).toEqual([]);
});

test('a reserved port is closed to another process, although nothing listens on it yet', async () => {
  const port = await reservePort();
  const theirs = await reserveInAnotherProcess(port);

  expect(theirs).not.toBe(port);
  // That process has ended, and its reservation with it.
  expect(await reservePort(theirs)).toBe(theirs);
});

test('a preferred port is passed over while it is in use, and given again afterwards', async () => {
  const port = await reservePort();
  const server = await listenOn(port);
  expect(await reservePort(port)).not.toBe(port);

  await once(server.close(), 'close');
  expect(await reservePort(port)).toBe(port);
});

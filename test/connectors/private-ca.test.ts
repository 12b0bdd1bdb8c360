import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { startWorkerProcess } from '../support/command.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const PEM = fileURLToPath(new URL('loopback.pem', import.meta.url));

test("a private CA's certificate is refused with the remedy, and the remedy works", async () => {
  const pem = readFileSync(PEM);
  const server = createServer({ key: pem, cert: pem }, (_request, response) => response.end('[{"id":1}]'));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const settings = { url: `https://127.0.0.1:${server.address().port}/` };
  const { error } = await stack.api.add({ id: 'private', provider: 'feed', settings });
  expect(error.action).toContain('NODE_EXTRA_CA_CERTS');

  await stack.stopWorker();
  await startWorkerProcess({ env: { ...stack.env, NODE_EXTRA_CA_CERTS: PEM } });
  expect(await stack.api.add({ id: 'trusted', provider: 'feed', settings })).toMatchObject({ added: 1 });
  server.close().closeAllConnections();
});

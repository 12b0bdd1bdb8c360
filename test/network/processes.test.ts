import { createServer } from 'node:https';
import { text } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import { reservePort } from '../../workers/local/ports.js';
import { apiClient } from '../support/api.js';
import { eventually, tempDir } from '../support/basics.js';
import { runCommand, startCommand } from '../support/command.js';
import { API_KEY, useStack } from '../support/stack.js';
import { issueCertificate, listen, startForwardProxy, WITHOUT_DNS } from './support.js';

const stack = useStack({ worker: false });
const certificate = issueCertificate('DNS:far.test,IP:127.0.0.1');

test('a worker with no DNS reads a feed and delivers its change through a proxy that speaks TLS', async () => {
  const proxy = await startForwardProxy(certificate);
  const [rows, delivered] = [[{ id: 1 }], []];
  const port = await listen(
    createServer(certificate, async (request, response) => {
      expect(request.headers).not.toHaveProperty('proxy-authorization');
      if (request.method === 'POST') delivered.push(await text(request));
      response.end(JSON.stringify(rows));
    }),
  );
  const env = {
    ...stack.env,
    HTTPS_PROXY: proxy.url,
    NODE_EXTRA_CA_CERTS: certificate.caFile,
    NODE_OPTIONS: WITHOUT_DNS,
    SYNCLINE_ALLOW_HOSTS: '',
  };
  const started = startCommand(['start', '--port', '0', '--data-dir', tempDir()], env);
  const api = apiClient((await started.prints(/API +(http:[^,]+)/))[1], API_KEY);

  const url = `https://far.test:${port}/`;
  expect(await api.add({ id: 'far', provider: 'feed', settings: { url } })).toMatchObject({ added: 1 });
  await api.call('POST', '/v1/endpoints', { type: 'webhook', url, integrations: ['far'] });
  rows.push({ id: 2, name: 'Grace' });
  await api.sync('far');
  await eventually(() => expect(delivered.join()).toContain('Grace'));
  expect(new Set(proxy.asked)).toEqual(new Set([`CONNECT far.test:${port}`]));
  await started.kill('SIGTERM');
});

test("a receiver's private CA is refused with the remedy", async () => {
  const url = `https://127.0.0.1:${await listen(createServer(certificate))}`;
  const { id } = await stack.api.call('POST', '/v1/endpoints', {
    type: 'webhook',
    url,
    integrations: ['none'],
  });
  expect((await stack.api.call('POST', `/v1/endpoints/${id}/test`)).error).toMatch(
    /not trusted.*NODE_EXTRA_CA_CERTS/,
  );
});

test('with a dead proxy in every variable, the demo runs, and the doctor names the proxy', async () => {
  const dead = `http://127.0.0.1:${await reservePort()}`;
  const env = { HTTP_PROXY: dead, HTTPS_PROXY: dead, http_proxy: dead, https_proxy: dead };
  const dataDir = ['--data-dir', tempDir()];
  const demo = startCommand(['start', '--demo', '--port', '0', ...dataDir], env);
  await demo.prints(/Syncline is running[^]*→/);
  const { stdout } = await runCommand(['doctor', '--json', ...dataDir], env);
  expect(JSON.parse(stdout).filter(({ status }) => status === 'failed')).toEqual([
    { check: 'Proxy', status: 'failed', detail: expect.stringMatching(/cannot be reached.*https_proxy/) },
  ]);
  await demo.kill('SIGTERM');
});

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createSecureServer } from 'node:http2';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { apiClient } from '../support/api.js';
import { tempDir } from '../support/basics.js';
import { runCommand, startServerProcess, startWorkerProcess } from '../support/command.js';
import { useKombo } from '../support/kombo.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack({ worker: false });
const kombo = useKombo(stack);

const [key, cert] = ['key', 'cert'].map((name) => join(tempDir(), `${name}.pem`));
const request =
  'req -x509 -newkey rsa:2048 -nodes -subj /CN=temporal.test -addext subjectAltName=DNS:temporal.test -addext basicConstraints=CA:FALSE';
execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });

/** Ends TLS and asks for an API key, as Temporal Cloud's front does. */
const terminator = createSecureServer({ key: readFileSync(key), cert: readFileSync(cert) });
let upstream;
terminator.on('stream', (stream, headers) => {
  stream.on('error', () => {});
  if (headers.authorization !== 'Bearer temporal-key')
    return stream.respond(
      { 'content-type': 'application/grpc', 'grpc-status': 16, 'grpc-message': 'Wrong API key' },
      { endStream: true },
    );
  upstream ??= connect(`http://${stack.env.TEMPORAL_ADDRESS}`).on('error', () => {});
  const call = upstream.request({ ...headers, ':scheme': 'http' }).on('error', () => stream.destroy());
  let trailers = {};
  call.on('trailers', (given) => (trailers = given));
  call.on('response', (answer) => {
    if (stream.destroyed) return;
    const isWhole = 'grpc-status' in answer;
    stream.respond(answer, { endStream: isWhole, waitForTrailers: !isWhole });
    if (!isWhole) call.pipe(stream);
  });
  stream.on('wantTrailers', () => stream.sendTrailers(trailers)).on('close', () => call.close());
  stream.pipe(call);
});
await once(terminator.listen(0, '127.0.0.1'), 'listening');
afterAll(() => {
  upstream?.destroy();
  terminator.close();
});

const envWith = (changes = {}) => ({
  ...stack.env,
  TEMPORAL_ADDRESS: `127.0.0.1:${terminator.address().port}`,
  TEMPORAL_API_KEY: 'temporal-key',
  TEMPORAL_TLS_SERVER_CA_CERT_PATH: cert,
  TEMPORAL_TLS_SERVER_NAME: 'temporal.test',
  ...changes,
});

test('a server and a worker sync through TLS, with an API key', async () => {
  const processes = await Promise.all([
    startServerProcess({ env: envWith() }),
    startWorkerProcess({ env: envWith() }),
  ]);
  const run = await apiClient(processes[0].url, API_KEY).add(kombo.prepare('LMS', ['lms_users']).body);
  expect(run).toMatchObject({ status: 'SUCCEEDED' });
  await Promise.all(processes.map((process) => process.kill('SIGKILL')));
});

test('a wrong API key stops the worker, which says why', async () => {
  expect(await runCommand(['worker'], envWith({ TEMPORAL_API_KEY: 'wrong' }))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Wrong API key/),
  });
});

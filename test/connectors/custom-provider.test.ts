import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { apiClient } from '../support/api.js';
import { tempDir } from '../support/basics.js';
import { runCommand, startServerProcess, startWorkerProcess } from '../support/command.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack({ worker: false });

/** The environment of a user whose project has installed Syncline and holds this module. */
function envWith(source) {
  const project = tempDir();
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(process.cwd(), join(project, 'node_modules/syncline'));
  writeFileSync(join(project, 'acme.mjs'), source);
  return { ...stack.env, SYNCLINE_PROVIDERS: join(project, 'acme.mjs') };
}

test("the manual's example syncs, and serves a unified list", async () => {
  const env = envWith(/```js\n(.*?)```/s.exec(readFileSync('docs/custom-providers.md', 'utf8'))[1]);
  const [server] = await Promise.all([startServerProcess({ env }), startWorkerProcess({ env })]);
  const acme = await startReceiver(({ url }) => ({
    body: JSON.stringify(
      url.includes('cursor')
        ? { items: [{ id: 2, title: 'Cook' }], next: null }
        : { items: [{ id: 1, title: 'Baker' }], next: 'b' },
    ),
  }));
  const api = apiClient(server.url, API_KEY);
  await api.add({
    id: 'acme',
    provider: 'acme',
    credentials: { api_key: 'key' },
    settings: { base_url: acme.url },
  });
  const jobs = await api.all('/v1/ats/jobs', { 'x-integration-id': 'acme' });
  expect(jobs.map(({ name }) => name).sort()).toEqual(['Baker', 'Cook']);
  expect(acme.requests[0].headers.authorization).toBe('Bearer key');
});

test('an incomplete definition stops the start, and names what it lacks', async () => {
  const { code, stderr } = await runCommand(['worker'], envWith("export default { name: 'acme' };"));
  expect([code, stderr]).toEqual([1, expect.stringMatching(/SYNCLINE_PROVIDERS.*baseUrl/)]);
});

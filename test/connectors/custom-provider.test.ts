import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { apiClient } from '../support/api.js';
import { tempDir } from '../support/basics.js';
import { runCommand, startServerProcess, startWorkerProcess } from '../support/command.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack({ worker: false });

const EXAMPLE = /```ts\n(.*?)```/s.exec(readFileSync('docs/custom-providers.md', 'utf8'))[1];

/** A module in the project of a user who has installed Syncline. */
function moduleWith(source, name = 'acme.ts') {
  const project = tempDir();
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(process.cwd(), join(project, 'node_modules/syncline'));
  writeFileSync(join(project, name), source);
  return join(project, name);
}

const startAcme = () =>
  startReceiver(({ url }) => ({
    body: JSON.stringify(
      url.includes('cursor')
        ? { items: [{ id: 2, title: 'Cook' }], next: null }
        : { items: [{ id: 1, title: 'Baker' }], next: 'b' },
    ),
  }));

const tryOut = (file, url, ...more) =>
  runCommand(['provider', 'try', file, '--credential', 'api_key=hush', '--base-url', url, ...more], {
    SYNCLINE_ALLOW_HOSTS: '127.0.0.1/32',
  });

test("the manual's example is added by its name, syncs, and serves a unified list", async () => {
  const env = { ...stack.env, SYNCLINE_PROVIDERS: moduleWith(EXAMPLE) };
  const [server, acme] = await Promise.all([
    startServerProcess({ env }),
    startAcme(),
    startWorkerProcess({ env }),
  ]);
  const add = ['add', 'acme', '--id', 'acme', '--credential', 'api_key=key', '--base-url', acme.url];
  expect(await runCommand(add, { SYNCLINE_URL: server.url, SYNCLINE_API_KEY: API_KEY })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Added acme: acme, openings'),
  });
  const jobs = await apiClient(server.url, API_KEY).all('/v1/ats/jobs', { 'x-integration-id': 'acme' });
  expect(jobs.map(({ name }) => name).sort()).toEqual(['Baker', 'Cook']);
  expect(acme.requests[0].headers.authorization).toBe('Bearer key');
});

test('a trial needs no server, and prints requests, records, unified records and empty fields', async () => {
  const acme = await startAcme();
  const { code, stdout } = await tryOut(moduleWith(EXAMPLE), acme.url);
  expect(code).toBe(0);
  expect(stdout).toContain('openings: 2 records');
  expect(stdout).toContain(`GET ${acme.url}/openings?cursor=b → 200`);
  expect(stdout).toContain('{"id":1,"title":"Baker"}');
  expect(stdout).toMatch(/Unified ats_jobs: 2 records\n.*"name":"Baker"/);
  expect(stdout).toMatch(/Empty in all: job_code, description, visibility/);
  expect(stdout).not.toContain('hush');
});

test.each([
  ['a wrong value in the mapping', ["status: 'OPEN'", 'status: 7'], /Does not fit: 1: status/],
  ['a view that no record fits', ['id: fields.id', 'id: z.uuid()'], /Does not fit: 1: id/],
  ['a wrong shape of page', ['items: z.array', 'rows: z.array'], /unexpected shape \(rows/],
  [
    'a fault in the definition',
    ['{ rows: items, next }', '{ rows: items.nope(), next }'],
    /items.nope is not a function\n.*acme.ts/,
  ],
])('a trial names %s', async (_, [right, wrong], message) => {
  const { code, stdout } = await tryOut(moduleWith(EXAMPLE.replace(right, wrong)), (await startAcme()).url);
  expect([code, stdout]).toEqual([1, expect.stringMatching(message)]);
});

test('an incomplete definition stops the start, and names what it lacks', async () => {
  const SYNCLINE_PROVIDERS = moduleWith("export default { name: 'acme' };", 'acme.mjs');
  const { code, stderr } = await runCommand(['worker'], { ...stack.env, SYNCLINE_PROVIDERS });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/SYNCLINE_PROVIDERS.*baseUrl/)]);
});

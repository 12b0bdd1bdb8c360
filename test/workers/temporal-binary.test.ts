import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { temporalSettings } from '../../client/temporal.js';
import { findBinary, TEMPORAL_CLI } from '../../workers/local/temporal-binary.js';
import { tempDir } from '../support/basics.js';

/** A machine with no Temporal and no pip. The SDK's download is the one thing that is stood in for. */
function machine(download = async (dir) => writeFileSync(join(dir, 'temporal-sdk'), 'downloaded')) {
  const env = { PATH: tempDir(), XDG_CACHE_HOME: tempDir() };
  const lines = [];
  const find = (more = {}) =>
    findBinary({ ...TEMPORAL_CLI, download }, { ...env, ...more }, (line) => lines.push(line));
  return { env, lines, find };
}

test('the setting goes before PATH, and PATH before any fetch', async () => {
  const { env, lines, find } = machine();
  writeFileSync(join(env.PATH, 'temporal'), '');
  expect(await find()).toBe(join(env.PATH, 'temporal'));
  expect(await find({ SYNCLINE_TEMPORAL_CLI: process.execPath })).toBe(process.execPath);
  await expect(find({ SYNCLINE_TEMPORAL_CLI: join(env.PATH, 'typo') })).rejects.toThrow(
    /SYNCLINE_TEMPORAL_CLI names .*typo/,
  );
  expect(lines).toEqual([]);
});

test("without pip the SDK's download is chosen, once", async () => {
  const { lines, find } = machine();
  expect(readFileSync(await find(), 'utf8')).toBe('downloaded');
  await find();
  expect(lines).toEqual([expect.stringMatching(/^Fetching temporal/)]);
});

test('if every way fails, the error says how to install the CLI', async () => {
  const { find } = machine(() => Promise.reject(new Error('offline')));
  await expect(find()).rejects.toThrow(/offline.*Install the Temporal CLI.*TEMPORAL_ADDRESS/);
});

test.each([
  [{}, false],
  [{ TEMPORAL_API_KEY: 'key' }, true],
  [{ TEMPORAL_API_KEY: 'key', TEMPORAL_TLS: 'false' }, false],
  [{ TEMPORAL_TLS: 'true' }, true],
  [
    { TEMPORAL_TLS_CLIENT_CERT_DATA: 'c', TEMPORAL_TLS_CLIENT_KEY_DATA: 'k' },
    { clientCertPair: { crt: Buffer.from('c'), key: Buffer.from('k') } },
  ],
])('%j sets TLS', (env, tls) => {
  expect(temporalSettings({ TEMPORAL_ADDRESS: 'temporal.test:7233', ...env }).connection.tls).toEqual(tls);
});

import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { runCommand } from '../support/command.js';
import { useProviders } from '../support/providers.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack();
const providers = useProviders(stack);
const syncline = (...args) => runCommand(args, { SYNCLINE_URL: stack.url, SYNCLINE_API_KEY: API_KEY });
const prints = async (...args) => (await syncline(...args)).stdout;

test('a refused key is found, linked and replaced from the command line', async () => {
  const { id, body, credentials } = await providers.prepare('lever', { credentials: { api_key: 'wrong' } });
  const healthy = await providers.connect('ashby', { models: ['jobs'] });
  await stack.api.add(body);
  const listed = await prints('list', '--state', 'needs-attention');
  expect([listed.includes(id), listed.includes(healthy.id)]).toEqual([true, false]);
  expect(await prints('link', id)).toMatch(/\/link\/[\w-]+#\w+\n.*expires in [67] days/);
  expect((await syncline('add', 'lever', '--id', id, '--credential', 'api_key=x')).stderr).toMatch(
    `\`syncline update ${id}\``,
  );

  expect(
    await prints('update', id, '--credential', `api_key=${credentials.api_key}`, '--omit', 'phones'),
  ).toMatch(`Updated ${id}`);
  expect(await stack.api.reaches(id, 'IDLE')).toMatchObject({
    omit_fields: ['phones'],
    settings: body.settings,
  });
  expect(await prints('runs', id)).toMatch(/SUCCEEDED[^]*FAILED.*refused the credentials/);
  expect(await prints('actions', id)).toMatch(/SYNCLINE_API_KEY +Change an integration/);
});

test('a link for a new customer, a scoped key, and the version', async () => {
  expect(await prints('link', 'acme', '--customer', 'Acme', '--category', 'ats')).toMatch('It is for acme');
  await syncline('keys', 'create', 'prometheus', '--scopes', 'metrics');
  expect(await prints('keys', 'list')).toMatch(/prometheus +metrics +all/);
  expect(await prints('--version')).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
});

// Replays what a real Odoo answered. `RECORD_ODOO=1 npm run test:odoo` records it again.
import { afterAll, expect, test } from '@jest/globals';
import { useStack } from '../support/stack.js';
import { expectSeeded } from './expectations.js';
import { replayOdoo, seeded } from './replay.js';

const stack = useStack();
const { api } = stack;

const odoo = await replayOdoo();
afterAll(() => odoo.close());

const connect = (id, config = {}) =>
  api.add({
    id,
    provider: 'odoo',
    credentials: { api_key: 'key' },
    settings: { base_url: `${odoo.url}/odoo` },
    ...config,
  });

test('the connector asks what it asked the real server, and makes the same of its answers', async () => {
  expect(await connect('recorded')).toMatchObject({ status: 'SUCCEEDED', error: null, warnings: [] });
  await expectSeeded(api, 'recorded', seeded);
});

test('an app that is not installed is named, and an address without the API is a fault', async () => {
  const body = { name: 'werkzeug.exceptions.NotFound', message: "the model 'slide.channel' does not exist" };
  odoo.faults.reply({ status: 404, body });
  expect(await connect('no-lms', { models: ['courses'] })).toMatchObject({
    status: 'SUCCEEDED',
    warnings: [expect.stringContaining('Odoo has no slide.channel')],
  });
  odoo.faults.htmlError(404);
  expect(await connect('too-old', { models: ['courses'] })).toMatchObject({
    error: { action: expect.stringContaining('Odoo 19') },
  });
});

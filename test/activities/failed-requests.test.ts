import { expect, test } from '@jest/globals';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const { connect } = useProviders(stack);
const { api } = stack;

test('a run keeps the requests that failed, also those that a retry mended, without secrets or people', async () => {
  const { id, sandbox, credentials } = await connect('lever', { models: ['stages'] });
  expect((await api.sync(id)).failed_requests).toEqual([]);

  const message = `Key ${credentials.api_key} (${btoa(`${credentials.api_key}:`)}) cannot read someone@example.com`;
  sandbox.faults.reply({ status: 503, body: { message } });
  sandbox.faults.drop();
  const request = { at: expect.stringMatching(/Z$/), method: 'GET', path: '/v1/stages' };
  expect(await api.sync(id)).toMatchObject({
    status: 'SUCCEEDED',
    failed_requests: [
      {
        ...request,
        status: 503,
        message: 'Lever answered HTTP 503. It said: Key [redacted] ([redacted]) cannot read [redacted]',
      },
      { ...request, status: null, message: expect.stringContaining('no complete response') },
    ],
  });
});

test('the log is short, and has errors inside HTTP 200', async () => {
  const { id, sandbox } = await connect('greenhouse');
  sandbox.faults.reply({ status: 403 }, { times: Infinity });
  const { failed_requests: refused } = await api.sync(id);
  expect([refused.length, refused.at(-1).path]).toEqual([20, '/v3/attachments']);

  const ashby = await connect('ashby', { models: ['jobs'] });
  ashby.sandbox.faults.reply({ status: 200, body: { success: false, errors: ['invalid_input'] } });
  expect((await api.sync(ashby.id)).failed_requests).toMatchObject([
    { method: 'POST', path: '/job.list', status: 200, message: expect.stringContaining('invalid_input') },
  ]);
});

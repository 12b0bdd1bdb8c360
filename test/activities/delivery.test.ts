import { once } from 'node:events';
import { describe, expect, test } from '@jest/globals';
import { dataChangedWebhookPayloadFromJSON, syncFinishedWebhookPayloadFromJSON } from '@kombo-api/sdk/models';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { Webhook } from 'standardwebhooks';
import { signWebhook } from '../../sandbox/kombo/index.js';
import { eventually, uniqueId } from '../support/basics.js';
import { logAdditions, range } from '../support/events.js';
import { historyText } from '../support/histories.js';
import { useKombo } from '../support/kombo.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ env: { SYNCLINE_WORKER_SLOTS: '2' } });
const kombo = useKombo(stack);
const { api } = stack;

async function subscribe(settings = {}, { source = uniqueId(), answer = undefined } = {}) {
  const receiver = await startReceiver(answer);
  const endpoint = await api.call('POST', '/v1/endpoints', {
    type: 'webhook',
    url: `${receiver.url}/hook`,
    integrations: [source],
    ...settings,
  });
  const recordIds = () =>
    receiver.accepted().flatMap(({ data }) => data.differences.map(({ recordId }) => recordId));
  const receives = (expected) => eventually(() => expect(recordIds()).toEqual(expected));
  return { ...endpoint, path: `/v1/endpoints/${endpoint.id}`, receiver, source, receives };
}

describe('a webhook', () => {
  test("has Kadoa's body and a signature that standardwebhooks verifies", async () => {
    const { id, customer } = await kombo.connect('LMS', ['lms_users']);
    const { receiver, secret } = await subscribe({}, { source: id });
    const user = customer.update('lms_users', customer.idAt('lms_users', 0), { first_name: 'Zoë' });
    await customer.sendDataChanged();

    const { text, headers } = await eventually(() => receiver.requests[0] ?? null);
    expect(new Webhook(secret).verify(text, headers)).toMatchObject({
      id: headers['webhook-id'],
      eventType: 'workflow_data_change',
      timestamp: expect.stringMatching(/Z$/),
      data: {
        workflowId: id,
        data: [user],
        differences: [{ type: 'changed', paths: [{ path: 'first_name', value: 'Zoë' }] }],
      },
    });
    expect(headers['x-kadoa-event']).toBe('workflow_data_change');
  });

  test('carries no diff unless it is subscribed to changes', async () => {
    const { id, customer } = await kombo.connect('LMS', ['lms_users']);
    const { receiver } = await subscribe({ events: ['workflow_finished'] }, { source: id });
    customer.add('lms_users', { first_name: 'Private' });
    await api.sync(id);
    await eventually(() =>
      expect(receiver.accepted()).toMatchObject([{ eventType: 'workflow_finished', data: { added: 1 } }]),
    );
    expect(receiver.requests[0].text).not.toContain('Private');
  });

  test('is signed by both secrets during a rotation', async () => {
    const { path, receiver, secret: first } = await subscribe();
    const { secret: second } = await api.call('POST', `${path}/rotate-secret`);
    await api.call('POST', `${path}/test`);
    const { secret: third } = await api.call('POST', `${path}/rotate-secret`);
    await api.call('POST', `${path}/test`);

    const verify = (secret, { text, headers }) => new Webhook(secret).verify(text, headers).eventType;
    expect([first, second].map((secret) => verify(secret, receiver.requests[0]))).toEqual(['test', 'test']);
    expect(verify(third, receiver.requests[1])).toBe('test');
    expect(() => verify(first, receiver.requests[1])).toThrow();
  });

  test.each([
    [{ type: 'bearer', token: 'hush' }, { authorization: 'Bearer hush' }],
    [{ type: 'basic', username: 'me', password: 'hush' }, { authorization: 'Basic bWU6aHVzaA==' }],
    [{ type: 'header', headers: { 'X-Token': 'hush' } }, { 'x-token': 'hush' }],
  ])('sends %j and never shows it', async (auth, headers) => {
    const { id, path, receiver, secret } = await subscribe({ auth });
    expect(await api.call('POST', `${path}/test`)).toMatchObject({ outcome: 'delivered', status: 200 });
    expect(receiver.requests[0].headers).toMatchObject(headers);
    const shown = JSON.stringify([
      await api.call('GET', path),
      await stack.query('select * from syncline.endpoints where id = $1', [id]),
    ]);
    expect([shown.includes('hush'), shown.includes(secret)]).toEqual([false, false]);
  });

  test('follows no redirect', async () => {
    const elsewhere = await startReceiver();
    const { path } = await subscribe(
      {},
      { answer: () => ({ status: 307, headers: { location: elsewhere.url } }) },
    );
    expect((await api.call('POST', `${path}/test`)).error).toMatch(/Redirects are not followed/);
    expect(elsewhere.requests).toEqual([]);
  });
});

test('300 events arrive in order, at a cost to Temporal that does not follow their number', async () => {
  const { id, source, receives } = await subscribe();
  await logAdditions(stack, uniqueId(), ['of another integration']);
  await logAdditions(stack, source, range(300), { name: 'Confidential' });
  await receives(range(300));
  const history = await stack.history(`endpoint:${id}`);
  expect(history.events.length).toBeLessThan(100);
  expect(historyText(history)).not.toMatch(/Confidential|whsec_|127.0.0.1/);
});

test('receivers that hang delay neither another nor a sync', async () => {
  const source = uniqueId();
  const hanging = await Promise.all(
    range(3).map(() => subscribe({}, { source, answer: () => new Promise(() => {}) })),
  );
  const healthy = await subscribe({}, { source });
  await logAdditions(stack, source, range(3));
  await eventually(() => hanging.every(({ receiver }) => receiver.requests.length === 1));

  await healthy.receives(range(3));
  await kombo.connect('LMS', ['lms_users']);
  // Their first attempts have not even timed out.
  for (const { path } of hanging) expect(await api.all(`${path}/attempts`)).toEqual([]);
  for (const { path } of hanging) await api.call('DELETE', path);
});

test('410 disables an endpoint, which keeps its place until it is enabled', async () => {
  const alarm = await subscribe({ events: ['endpoint_disabled'] });
  const { id, path, source, receiver, receives } = await subscribe({}, { answer: () => 410 });
  await logAdditions(stack, source, range(2));
  await eventually(async () =>
    expect(await api.call('GET', path)).toMatchObject({ state: 'DISABLED', backlog: 2 }),
  );
  await eventually(() => expect(alarm.receiver.accepted()).toMatchObject([{ data: { endpointId: id } }]));
  expect(receiver.requests).toHaveLength(1);

  receiver.answer = () => 200;
  await api.call('PATCH', path, { enabled: true });
  await receives(range(2));
  expect((await api.all(`${path}/attempts`)).map(({ status }) => status)).toEqual([200, 200, 410]);
});

test('a replay sends one event, or all since a time, under the same ids', async () => {
  const { path, source, receiver, receives } = await subscribe();
  await logAdditions(stack, source, ['a']);
  await receives(['a']);
  await logAdditions(stack, source, ['b', 'c']);
  await receives([...'abc']);
  const [a, b, c] = receiver.accepted();
  // A command that comes before a delivery is noted has it sent once more.
  await eventually(async () => (await api.call('GET', path)).backlog === 0);

  await api.call('POST', `${path}/replay`, { event_id: a.id });
  await eventually(async () => (await api.all(`${path}/attempts?event_id=${a.id}`)).length === 2);
  await eventually(async () => (await stack.query('select from syncline.endpoint_events')).length === 0);
  await api.call('POST', `${path}/replay`, { since: b.timestamp });
  await receives([...'abcabc']);
  expect(receiver.accepted().slice(3)).toEqual([a, b, c]);
});

test("monitors filter what is delivered, the integration's and the endpoint's, and history keeps all", async () => {
  const { id, customer } = await kombo.connect('LMS', ['lms_users'], {
    monitor: { fields: [{ fieldName: 'first_name' }] },
  });
  const conditions = {
    logicalOperator: 'AND',
    conditions: [{ type: 'SINGLE', field: 'first_name', operator: 'STARTS_WITH', value: 'Z' }],
  };
  const [plain, picky] = [
    await subscribe({}, { source: id }),
    await subscribe({ monitor: { conditions } }, { source: id }),
  ];
  const ids = [0, 1, 2].map((position) => customer.idAt('lms_users', position));
  for (const [index, edit] of [
    { last_name: 'Unwatched' },
    { first_name: 'Yann' },
    { first_name: 'Zoë' },
  ].entries()) {
    customer.update('lms_users', ids[index], edit);
    await api.sync(id);
  }
  await plain.receives([ids[1], ids[2]]);
  await picky.receives([ids[2]]);
  expect([plain, picky].map(({ receiver }) => receiver.requests.length)).toEqual([2, 1]);
  expect(await api.differences(id)).toHaveLength(3);
});

test("Kombo's format passes Kombo's own parsers, from the first load on", async () => {
  const { id, body } = kombo.prepare('HRIS', ['hris_groups']);
  const settings = {
    format: 'kombo',
    secret: 'my-kombo-secret',
    events: ['workflow_data_change', 'workflow_finished'],
  };
  const { receiver } = await subscribe(settings, { source: id });
  await api.add(body);

  await eventually(() => receiver.requests.length === 2);
  const [changed, finished] = receiver.requests;
  expect(dataChangedWebhookPayloadFromJSON(changed.text).value.data).toEqual({
    integration_id: id,
    integration_tool: 'personio',
    integration_category: 'HRIS',
    changed_models: [{ name: 'hris_teams' }],
  });
  expect(syncFinishedWebhookPayloadFromJSON(finished.text).value.data).toMatchObject({
    sync_state: 'SUCCEEDED',
  });
  expect(changed.headers['x-kombo-signature']).toBe(
    signWebhook(JSON.stringify(JSON.parse(changed.text), null, 2), settings.secret),
  );
});

describe('record text stays text', () => {
  const HOSTILE = { name: '<!channel> <b>&</b>\r\nBcc: x@example.com' };

  test('in Slack', async () => {
    const { source, receiver, destination } = await subscribe({ type: 'slack' });
    await logAdditions(stack, source, ['7'], HOSTILE);
    const { blocks } = await eventually(() => receiver.accepted()[0] ?? null);
    expect(blocks.map(({ text }) => [text.type, text.text])).toEqual([
      ['plain_text', `${source}: 1 added in rows`],
      [
        'plain_text',
        '+ rows 7\n    name: "&lt;!channel&gt; &lt;b&gt;&amp;&lt;/b&gt;\\r\\nBcc: x@example.com"',
      ],
    ]);
    expect(destination).not.toContain('/hook');
  });

  test('in mail, through a real SMTP server', async () => {
    const mails = [];
    const smtp = new SMTPServer({
      disabledCommands: ['STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 100,
      onAuth: ({ username, password }, _session, done) =>
        password === 'p@ss' ? done(null, { user: username }) : done(new Error('No')),
      onData: (stream, { envelope }, done) =>
        void simpleParser(stream).then((mail) => done(null, void mails.push({ ...mail, ...envelope }))),
    });
    await once(smtp.listen(0, '127.0.0.1'), 'listening');
    const smtpUrl = (password) => `smtp://me:${password}@127.0.0.1:${smtp.server.address().port}`;
    const email = {
      type: 'email',
      url: undefined,
      recipients: ['ops@example.com'],
      from: 'sync@example.com',
    };
    const { source, path } = await subscribe({ ...email, smtp_url: smtpUrl('wrong') });
    expect(await api.call('POST', `${path}/test`)).toMatchObject({ outcome: 'unavailable', status: 535 });

    await api.call('PATCH', path, { smtp_url: smtpUrl('p%40ss') });
    await logAdditions(stack, source, ['7'], HOSTILE);
    expect(await eventually(() => mails[0] ?? null)).toMatchObject({
      subject: `${source}: 1 added in rows`,
      html: false,
      text: expect.stringContaining('name: "<!channel> <b>&</b>\\r\\nBcc: x@example.com"'),
      rcptTo: [{ address: 'ops@example.com' }],
    });
    await new Promise((resolve) => smtp.close(resolve));
  });
});

test.each([
  [{ type: 'pager' }, /^type: /],
  [{ events: ['workflow_data_changed'] }, /^events.0: .*workflow_data_change/],
  [{ secret: 'not base64 at all' }, /^secret: .*whsec_/],
  [{ auth: { type: 'header', headers: { Host: 'x' } } }, /"host" is not a header that can be set/],
  [
    { monitor: { conditions: { conditions: [{ field: 'a', operator: 'MATCHES_REGEX', value: '(' }] } } },
    /^monitor.*"a"/,
  ],
  [{ type: 'email', url: undefined, recipients: ['ops@example.com'] }, /SYNCLINE_SMTP_URL/],
])('%j is refused when it is saved', async (mistake, message) => {
  const { url } = await startReceiver();
  const { status, body } = await api.request('POST', '/v1/endpoints', { type: 'webhook', url, ...mistake });
  expect([status, body.error.message]).toEqual([400, expect.stringMatching(message)]);
});

test.each([
  ['deleted', 'DELETE', undefined],
  ['disabled', 'PATCH', { enabled: false }],
])('an event that is logged just after an endpoint is %s is not sent', async (_, method, body) => {
  const { id, source, path, receiver, receives } = await subscribe();
  await logAdditions(stack, source, ['before']);
  await receives(['before']);
  await eventually(async () => (await api.call('GET', path)).backlog === 0);
  await api.call(method, path, body);
  await logAdditions(stack, source, ['after']);

  const workflow = stack.temporal.workflow.getHandle(`endpoint:${id}`);
  await eventually(async () => (await workflow.describe()).raw.pendingActivities.length === 0);
  expect(receiver.requests).toHaveLength(1);
});

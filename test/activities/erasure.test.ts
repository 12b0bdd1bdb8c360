import { describe, expect, test } from '@jest/globals';
import { Realtime } from '../../client/index.js';
import { eventually, uniqueId } from '../support/basics.js';
import { logAdditions } from '../support/events.js';
import { useKombo } from '../support/kombo.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);
const providers = useProviders(stack);
const { api } = stack;

const SSN = '078-05-1120';
const patch = (id, body) => api.call('PATCH', `/v1/integrations/${id}`, body);
const erased = (id) => eventually(async () => expect((await api.show(id)).erasure_owed).toEqual([]));

async function storedText(id) {
  const tables = ['records', 'unified_records', 'changes', 'removals', 'record_references'];
  const sql = tables.map(
    (table) => `select row::text from syncline.${table} as row where integration_id = $1`,
  );
  return JSON.stringify(await stack.query(sql.join(' union all '), [id]));
}

describe('a field that is added to omit_fields is erased', () => {
  async function connectWithSsn() {
    const connected = await kombo.connect('HRIS', ['hris_employees', 'hris_groups']);
    const { id, customer } = connected;
    customer.update('hris_employees', customer.idAt('hris_employees', 0), { ssn: SSN });
    await api.sync(id);
    expect(await storedText(id)).toContain(SSN);
    return connected;
  }
  const expectGone = (id) => eventually(async () => expect(await storedText(id)).not.toContain(SSN), 15_000);

  test('while the integration is paused, without a request to the provider', async () => {
    const { id, requests } = await connectWithSsn();
    await api.call('POST', `/v1/integrations/${id}/pause`);
    const before = requests().length;
    await patch(id, { omit_fields: ['ssn'] });
    await expectGone(id);
    expect(JSON.stringify(await api.records(id, 'hris_employees'))).not.toContain(SSN);
    expect(requests()).toHaveLength(before);
  });

  test('while its credentials are refused', async () => {
    const { id, isTheirs } = await connectWithSsn();
    await patch(id, { models: ['hris_groups', 'hris_employees'] });
    kombo.faults.reply({ status: 401 }, { when: isTheirs, times: Infinity });
    await api.sync(id);
    await api.reaches(id, 'NEEDS_ATTENTION');
    await patch(id, { omit_fields: ['ssn'] });
    await expectGone(id);
  });

  test('from a model that is no longer synced', async () => {
    const { id } = await connectWithSsn();
    await patch(id, { models: ['hris_groups'] });
    await patch(id, { omit_fields: ['ssn'] });
    await expectGone(id);
  });

  test('and until then the integration says that it is owed', async () => {
    const { id } = await connectWithSsn();
    await stack.stopWorker();
    const shown = await patch(id, { omit_fields: ['ssn'] }).finally(() => stack.startWorker());
    expect(shown.erasure_owed).toEqual(['ssn']);
    await erased(id);
    expect(await storedText(id)).not.toContain(SSN);
  });

  test.each([
    ['paused', { paused: true }],
    ['no longer synced', { models: ['jobs'] }],
  ])('from mapped records and the results of writes, with candidates %s', async (_, change) => {
    const { id, unified, headers } = await providers.connect('greenhouse');
    const [job] = await unified('ats/jobs?statuses=OPEN&exposed_only=true');
    const email_address = `${uniqueId()}@example.com`;
    const candidate = { first_name: 'Test', last_name: 'Applicant', email_address };
    await api.call('POST', `/v1/ats/jobs/${job.id}/applications`, { candidate }, headers);
    await eventually(async () =>
      expect(JSON.stringify(await unified('ats/applications'))).toContain(email_address),
    );
    const writes = async () => JSON.stringify(await api.all(`/v1/integrations/${id}/writes`));
    expect(await writes()).toContain(email_address);

    await patch(id, change);
    await patch(id, { omit_fields: ['email_addresses'] });
    await erased(id);
    expect(await storedText(id)).not.toContain(email_address);
    expect(await storedText(id)).toContain('Applicant');
    expect(await writes()).not.toContain(email_address);
  });

  test('with the files that it links to, which are not fetched again', async () => {
    const { id, sandbox } = await providers.connect('greenhouse', {
      models: ['attachments'],
      settings: { download_attachments: true },
    });
    const chunks = () => stack.query('select from syncline.file_chunks where integration_id = $1', [id]);
    expect(await chunks()).not.toEqual([]);
    await patch(id, { omit_fields: ['url'] });
    await erased(id);
    expect(await api.sync(id, { full: true })).toMatchObject({ status: 'SUCCEEDED', warnings: [] });
    expect(await chunks()).toEqual([]);
    const path = `/v1/integrations/${id}/records/attachments/${sandbox.list('attachments')[0].id}/file`;
    expect(await api.request('GET', path)).toMatchObject({
      status: 404,
      text: expect.stringContaining('omit_fields'),
    });
  });
});

describe('a reader who is behind when retention passes', () => {
  async function disabledEndpoint(integration, settings = {}) {
    const receiver = await startReceiver();
    const body = { type: 'webhook', url: receiver.url, integrations: [integration], ...settings };
    const path = `/v1/endpoints/${(await api.call('POST', '/v1/endpoints', body)).id}`;
    await api.call('PATCH', path, { enabled: false });
    return { receiver, path, enable: () => api.call('PATCH', path, { enabled: true }) };
  }
  const head = async () => (await stack.query('select max(seq) as seq from syncline.events'))[0].seq;

  test("gets the record's removal, with its id alone", async () => {
    const { id, customer } = await kombo.connect('LMS', ['lms_users']);
    const monitor = {
      conditions: { conditions: [{ field: 'first_name', operator: 'EQUALS', value: 'Forgotten' }] },
    };
    const endpoints = [await disabledEndpoint(id), await disabledEndpoint(id, { monitor })];
    const cursor = await head();
    const recordId = customer.idAt('lms_users', 0);
    customer.update('lms_users', recordId, { first_name: 'Forgotten' });
    await api.sync(id);
    customer.remove('lms_users', recordId);
    await api.sync(id);
    await stack.query("update syncline.records set deleted_at = now() - interval '31 days' where id = $1", [
      recordId,
    ]);
    await stack.applyRetention();
    await eventually(async () => expect(await storedText(id)).not.toContain('Forgotten'));

    const removal = { type: 'removed', model: 'lms_users', recordId, fields: [] };
    for (const { receiver, enable } of endpoints) {
      await enable();
      await eventually(
        () => expect(receiver.accepted().flatMap(({ data }) => data.differences)).toEqual([removal]),
        15_000,
      );
    }
    const heard = [];
    const realtime = new Realtime({ url: stack.url, apiKey: API_KEY, cursor });
    realtime.onEvent(({ message }) => void heard.push(...(message.differences ?? [])));
    await realtime.connect();
    await eventually(() => expect(heard).toEqual([removal])).finally(() => realtime.close());
  });

  test('is told if events that it wanted are gone, and only then', async () => {
    const [busy, quiet] = [uniqueId(), uniqueId()];
    const [behind, unaffected] = [await disabledEndpoint(busy), await disabledEndpoint(quiet)];
    await logAdditions(stack, busy, ['lost']);
    await stack.query("update syncline.events set created_at = now() - interval '91 days'");
    await stack.applyRetention();
    await eventually(async () => expect(await stack.events(busy, 'workflow_data_change')).toEqual([]));
    expect((await api.call('GET', behind.path)).warnings).toContainEqual(expect.stringMatching(/retention/));

    for (const id of [busy, quiet]) await logAdditions(stack, id, ['kept']);
    for (const { enable } of [behind, unaffected]) await enable();
    const typesAt = ({ receiver }) => receiver.accepted().map(({ eventType }) => eventType);
    await eventually(() => expect(typesAt(behind)).toEqual(['cursor_expired', 'workflow_data_change']));
    await eventually(() => expect(typesAt(unaffected)).toEqual(['workflow_data_change']));
  });
});

test("retention erases the writes that show a record, and not those that show another model's same id", async () => {
  const { id, sandbox, unified, headers } = await providers.connect('greenhouse');
  const [job] = await unified('ats/jobs?statuses=OPEN&exposed_only=true');
  const candidate = {
    first_name: 'Test',
    last_name: 'Applicant',
    email_address: `${uniqueId()}@example.com`,
  };
  const applied = await api.call('POST', `/v1/ats/jobs/${job.id}/applications`, { candidate }, headers);
  const { result } = await api.call('POST', `/v1/integrations/${id}/writes/create_candidate`, {
    first_name: 'Test',
    last_name: 'Prospect',
  });
  const candidateIds = [Number(applied.candidate.remote_id), Number(result.candidate_id)];

  async function writesAfterErasing(model) {
    await api.sync(id);
    for (const recordId of candidateIds) sandbox.remove(model, recordId);
    await api.sync(id, { full: true });
    await stack.query(
      "update syncline.writes set finished_at = now() - interval '40 days' where integration_id = $1",
      [id],
    );
    for (const table of ['records', 'unified_records'])
      await stack.query(
        `update syncline.${table} set deleted_at = deleted_at - interval '31 days' where integration_id = $1`,
        [id],
      );
    expect((await stack.applyRetention()).records).toBeGreaterThanOrEqual(2);
    return api.all(`/v1/integrations/${id}/writes`);
  }
  for (const recordId of candidateIds) sandbox.add('departments', { id: recordId });
  expect(await writesAfterErasing('departments')).toHaveLength(2);
  expect(await writesAfterErasing('candidates')).toEqual([]);
});

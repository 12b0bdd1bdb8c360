// A unique value is planted in each field of a person. Those that were not agreed must be nowhere.
import { expect, test } from '@jest/globals';
import { hris, mapping, view, z } from '../../connectors/index.js';
import { eventually, uniqueId } from '../support/basics.js';
import { useKombo } from '../support/kombo.js';
import { useOwnProviders } from '../support/own-provider.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { useSearch } from '../support/search.js';
import { useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';

const stack = useStack();
const kombo = useKombo(stack);
const { prepare } = useProviders(stack);
const { changes, messages, patch, register, settled } = useUnified(stack);
const define = useOwnProviders();
const search = useSearch(stack);
const { api } = stack;

/** Each text that is no id, reference or time becomes `<tag>_<field>_<round>`. */
function planted(record, tag, round) {
  const plant = (value, name, head) => {
    if (Array.isArray(value)) return value.map((item) => plant(item, name, head));
    if (value && typeof value === 'object')
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plant(item, key, head)]));
    const isFree =
      typeof value === 'string' &&
      !/(^|_)ids?$|Ids?$|shortcode|^type$/.test(name) &&
      !/^\d{4}-\d\d-\d\d|^[\da-f-]{36}$/.test(value);
    return isFree ? `${tag}_${head}_${round}` : value;
  };
  const free = Object.entries(record).filter(
    ([name]) => !/^(stage|archived|status|applications|supervisor|tags)$/.test(name),
  );
  const fields = free
    .map(([name, value]) => [name, plant(value, name, name)])
    .filter(([, value]) => JSON.stringify(value ?? null).includes(tag));
  return { ...Object.fromEntries(fields), ...(round > 1 && { religion: `${tag}_religion_${round}` }) };
}

const FEED = {
  settings: { mapping: { list: 'hris_employees', fields: { first_name: 'name', job_title: 'title' } } },
};

// The list, then a kept field and one that is narrowed away, each with its source.
test.each([
  ['kombo', 'ats_candidates', ['first_name', 'first_name'], ['last_name', 'last_name']],
  ['greenhouse', 'ats_candidates', ['first_name', 'first_name'], ['last_name', 'last_name']],
  ['greenhouse-board', 'ats_jobs', ['name', 'title'], ['description', 'content']],
  ['greenhouse-ingestion', 'ats_jobs', ['job_code', null], ['name', 'name']],
  ['greenhouse-onboarding', 'hris_employees', ['first_name', 'firstName'], ['work_email', 'email']],
  ['lever', 'ats_candidates', ['first_name', 'name'], ['email_addresses', 'emails']],
  ['ashby', 'ats_candidates', ['first_name', 'name'], ['email_addresses', 'emailAddresses']],
  ['workable', 'ats_candidates', ['first_name', 'firstname'], ['last_name', 'lastname']],
  ['bamboohr', 'hris_employees', ['first_name', 'firstName'], ['work_email', 'workEmail']],
  ['personio', 'hris_employees', ['first_name', 'first_name'], ['work_email', 'email']],
  ['feed', 'hris_employees', ['first_name', 'name'], ['job_title', 'title'], FEED],
  ['kadoa', 'rows', ['name', 'name'], ['title', 'title']],
])(
  '%s stores and delivers only what was agreed',
  async (provider, list, [kept, source], [dropped, other], config = {}) => {
    const terms = { keep_fields: { [list]: [kept, dropped] }, keep_lists: [] };
    const { id, body, subject, sandbox } = await prepare(provider, { ...config, ...terms });
    const tag = uniqueId('x').replace(/\W/g, '');
    const [first] = subject.list();
    const person = subject.model === 'rows' ? { ...first, title: '', notes: '' } : first;
    const receiver = await startReceiver();
    for (const view of ['raw', 'unified'])
      await api.call('POST', '/v1/endpoints', {
        type: 'webhook',
        url: receiver.url,
        view,
        integrations: [id],
      });
    const fieldsFound = async (delivered) =>
      [
        ...new Set(
          Object.keys(await search(id, `${tag}_\\w+`, delivered)).map((value) =>
            value.slice(tag.length + 1, -2),
          ),
        ),
      ].sort();

    subject.update(person.id, planted(person, tag, 1));
    expect(await api.add(body)).toMatchObject({ status: 'SUCCEEDED' });
    const agreed = [source, other].filter(Boolean).sort();
    expect(await fieldsFound()).toEqual(agreed);

    subject.update(person.id, planted(person, tag, 2));
    await api.sync(id, { full: true });
    await eventually(() =>
      JSON.stringify(receiver.requests.map(({ text }) => text)).includes(`${tag}_${other}_2`),
    );
    sandbox.faults.reply({
      status: 422,
      body: { message: `Invalid: ${tag}_quoted_3`, error: { message: `Invalid: ${tag}_quoted_3` } },
    });
    await api.sync(id, { full: true });
    expect(await fieldsFound(receiver.requests.map(({ text }) => text))).toEqual(agreed);

    await api.call('POST', `/v1/integrations/${id}/pause`);
    await api.call('PATCH', `/v1/integrations/${id}`, { keep_fields: { [list]: [kept] } });
    await eventually(async () => (await api.show(id)).erasure_owed.length === 0);
    expect(await fieldsFound()).toEqual(source ? [source] : []);

    await api.call('POST', `/v1/integrations/${id}/resume`);
    await api.sync(id, { full: true });
    const before = [(await messages(id)).length, (await messages(id, 'raw')).length];
    await patch(id, terms);
    expect(await fieldsFound()).toEqual(agreed);
    expect([(await messages(id)).length, (await messages(id, 'raw')).length]).toEqual(before);
  },
  90_000,
);

test('a definition of your own is limited too, also where its view requires what is not kept', async () => {
  const tag = uniqueId('own');
  const staff = [{ id: 1, name: 'Ann', ssn: `${tag}-ssn`, notes: `${tag}-notes`, state: 'gone' }];
  const rows = view('staff', { id: z.number(), name: z.string(), ssn: z.string(), state: z.string() });
  const map = (row) =>
    hris.employee({
      remote_id: String(row.id),
      first_name: row.name,
      ssn: row.ssn,
      employment_status: row.state === 'gone' ? 'INACTIVE' : 'ACTIVE',
    });
  const { definition } = await define(
    { staff },
    { version: 1, lists: { hris_employees: mapping(rows, map) } },
  );
  const id = uniqueId();
  await api.add({
    id,
    provider: register(definition),
    keep_fields: { hris_employees: ['first_name', 'employment_status'] },
  });
  expect(await api.unified(id, 'hris/employees')).toMatchObject([
    { first_name: 'Ann', ssn: null, employment_status: 'INACTIVE' },
  ]);
  expect(await search(id, tag)).toEqual({});
  expect(await api.all(`/v1/integrations/${id}/stored-fields`)).toMatchObject([
    { keep: ['id', 'name', 'state'] },
  ]);
});

test('a field that Kombo adds is not stored, and the operator is told', async () => {
  const { id, customer } = await kombo.connect('HRIS', ['hris_employees'], {
    keep_fields: { hris_employees: ['first_name', 'manager'] },
  });
  const tag = uniqueId('faith');
  customer.update('hris_employees', customer.list('hris_employees')[3].id, { religion: tag });
  expect((await api.sync(id)).warnings).toEqual([expect.stringContaining('"religion"')]);
  expect((await api.show(id)).warnings).toEqual([expect.stringContaining('"religion"')]);
  expect(await search(id, tag)).toEqual({});
  expect((await api.unified(id, 'hris/employees')).find(({ manager }) => manager).manager).toMatchObject({
    first_name: expect.any(String),
    last_name: null,
  });
});

test.each(['kombo', 'bamboohr', 'personio', 'greenhouse-onboarding'])(
  "omitting work_email in %s erases a manager's too",
  async (provider) => {
    const made = provider === 'kombo' ? kombo.prepare('HRIS', ['hris_employees']) : await prepare(provider);
    const { id, body, customer = made.sandbox } = made;
    const [model, field] = { kombo: ['hris_employees', 'work_email'], bamboohr: ['employees', 'workEmail'] }[
      provider
    ] ?? ['employees', 'email'];
    const tag = uniqueId('mail');
    const readdress = (round) =>
      customer
        .list(model)
        .forEach((row, at) =>
          customer.update(model, row.id, { [field]: `${tag}-${round}-${at}@example.com` }),
        );
    readdress(1);
    await api.add(body);
    readdress(2);
    await api.sync(id, { full: true });
    expect(JSON.stringify(await changes(id))).toContain(`${tag}-1`);
    expect((await patch(id, { omit_fields: ['work_email'] })).warnings).toEqual([]);
    expect(await search(id, tag)).toEqual({});
    await settled(id);
  },
);

test('BambooHR is asked for neither a birthday nor an identity number that is omitted by its unified name', async () => {
  const { id, body, sandbox } = await prepare('bamboohr', {
    omit_fields: ['date_of_birth', 'pay_rate', 'ssn'],
    settings: { extra_fields: ['ssn'] },
  });
  sandbox.update('compensation', sandbox.list('compensation')[0].id, {
    rate: { currency: 'USD', value: '98765.43' },
  });
  sandbox.update('employees', sandbox.list('employees')[0].id, {
    birthDate: '1931-02-03',
    ssn: '931-22-3333',
  });
  expect(await api.add(body)).toMatchObject({ status: 'SUCCEEDED', warnings: [] });
  expect(await search(id, '98765\\.43|1931-02-03|931-22-3333')).toEqual({});
  expect(JSON.stringify(sandbox.requests.map(({ query }) => String(query.fields ?? query)))).not.toMatch(
    /birthDate|ssn/,
  );
});

test.each([
  [{ keep_fields: { hris_employes: ['first_name'] } }, 'Did you mean hris_employees?'],
  [{ keep_fields: { hris_employees: ['frist_name'] } }, 'Did you mean first_name?'],
  [{ keep_fields: { lms_users: ['first_name'] } }, 'BambooHR has no lms_users'],
  [
    { employee_filter: { conditions: [{ field: 'group.name', operator: 'IS_NULL' }] } },
    'Did you mean groups.name?',
  ],
  [
    { employee_filter: { conditions: [{ field: 'termination_date', operator: 'IS_NULL' }] } },
    'in other records',
  ],
  [{ scope_config_id: 'nothing' }, 'No scope config'],
])('%j is refused', async (config, message) => {
  const { body } = await prepare('bamboohr', config);
  await expect(api.call('POST', '/v1/integrations', body)).rejects.toThrow(message);
});

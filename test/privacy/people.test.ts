import { expect, test } from '@jest/globals';
import { eventually, uniqueId } from '../support/basics.js';
import { useKombo } from '../support/kombo.js';
import { useProviders } from '../support/providers.js';
import { useSearch } from '../support/search.js';
import { useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';

const stack = useStack();
const kombo = useKombo(stack);
const { prepare } = useProviders(stack);
const { changes, patch, settled } = useUnified(stack);
const search = useSearch(stack);
const { api } = stack;

const HR = {
  kombo: ['hris_employees', 'last_name', 'work_email', 'job_title'],
  bamboohr: ['employees', 'lastName', 'workEmail', 'jobTitleName'],
  personio: ['employees', 'last_name', 'email', 'position'],
  'greenhouse-onboarding': ['employees', 'lastName', 'email', 'title'],
};

/** Everyone has a last name and an address of their own, and is a Baker. */
async function staffOf(provider, config = {}) {
  const made =
    provider === 'kombo'
      ? kombo.prepare('HRIS', ['hris_employees', 'hris_employments', 'hris_absences'], config)
      : await prepare(provider, config);
  const { customer = made.sandbox } = made;
  const [model, name, email, title] = HR[provider];
  const tag = uniqueId('p').replace(/\W/g, '');
  const ids = customer
    .list(model)
    .filter((row) => !row.remote_deleted_at)
    .map((row) => row.id);
  ids.forEach((id, at) =>
    customer.update(model, id, {
      [name]: `${tag}x${at}x`,
      [email]: `${tag}x${at}x@example.com`,
      [title]: 'Baker',
    }),
  );
  return {
    ...made,
    ids,
    tagOf: (at) => `${tag}x${at}x`,
    retitle: (at, value) => customer.update(model, ids[at], { [title]: value }),
  };
}

const employees = (id) => api.unified(id, 'hris/employees');
const people = (id, action, body) => api.call('POST', `/v1/integrations/${id}/people/${action}`, body);
const BAKERS = { conditions: [{ field: 'job_title', operator: 'EQUALS', value: 'Baker' }] };

async function expectNoOrphans(id, provider) {
  const known = (await employees(id)).map((employee) => employee.id);
  for (const list of provider === 'greenhouse-onboarding' ? [] : ['employments', 'absences'])
    for (const { employee_id } of await api.unified(id, `hris/${list}`)) expect(known).toContain(employee_id);
}

test.each(Object.keys(HR))(
  'a filter on %s stores nothing of the others, and follows who leaves and enters',
  async (provider) => {
    const { id, body, ids, tagOf, retitle } = await staffOf(provider, { employee_filter: BAKERS });
    // The first is the others' manager.
    for (const at of [0, 2]) retitle(at, 'Lawyer');
    expect(await api.add(body)).toMatchObject({ status: 'SUCCEEDED', warnings: [] });
    expect(await employees(id)).toHaveLength(ids.length - 2);
    expect(await search(id, `${tagOf(0)}|${tagOf(2)}`)).toEqual({});
    await expectNoOrphans(id, provider);

    const leaver = (await employees(id)).find(({ last_name }) => last_name === tagOf(1));
    retitle(1, 'Lawyer');
    retitle(2, 'Baker');
    await api.sync(id);
    const own = (await changes(id)).filter(({ list }) => list === 'hris_employees');
    expect(own.filter(({ type }) => type === 'removed')).toMatchObject([
      { id: leaver.id, reason: 'left_scope' },
    ]);
    expect(own.find(({ type }) => type === 'removed').before).toEqual({});
    expect(own.filter(({ type }) => type === 'added')).toHaveLength(1);
    expect(await search(id, tagOf(1))).toEqual({});
    await expectNoOrphans(id, provider);
    if (provider === 'bamboohr')
      expect(await api.unified(id, 'hris/employments')).toHaveLength(ids.length - 2);
  },
  60_000,
);

test('a filter that turns most people down waits for the deletion guard', async () => {
  const { id, body, ids, tagOf, retitle } = await staffOf('bamboohr');
  retitle(3, 'Lawyer');
  await api.add(body);
  await patch(id, {
    employee_filter: { conditions: [{ field: 'job_title', operator: 'EQUALS', value: 'Lawyer' }] },
  });
  expect(await employees(id)).toHaveLength(ids.length);
  await api.call('POST', `/v1/integrations/${id}/confirm`, {});
  await settled(id);
  expect(Object.keys(await search(id, tagOf('\\d+')))).toEqual([tagOf(3)]);
  await expectNoOrphans(id, 'bamboohr');
});

test.each(Object.keys(HR))(
  'a manager in %s is exported, erased while paused, kept out, and let back',
  async (provider) => {
    const { id, body, ids, tagOf, retitle } = await staffOf(provider);
    await api.add(body);
    for (const at of [0, 1]) retitle(at, 'Chef');
    await api.sync(id, { full: true });
    const email = `${tagOf(0)}@example.com`;
    const held = await people(id, 'export', { email: email.toUpperCase() });
    expect(held.unified.hris_employees).toMatchObject([{ work_email: email }]);
    expect(JSON.stringify(held.history)).toContain('Chef');

    await api.call('POST', `/v1/integrations/${id}/pause`);
    const erasure = await people(id, 'erase', { email });
    expect(erasure).toMatchObject({ status: 'COMPLETED', records: held.records.length });
    expect(await search(id, tagOf(0))).toEqual({});
    expect(await changes(id)).toContainEqual(
      expect.objectContaining({ type: 'removed', id: held.unified.hris_employees[0].id, reason: 'erased' }),
    );
    expect(await api.all('/v1/actions')).toContainEqual(
      expect.objectContaining({ action: 'Erase a person', subject: erasure.id }),
    );

    await api.call('POST', `/v1/integrations/${id}/resume`);
    expect(await api.sync(id, { full: true })).toMatchObject({ status: 'SUCCEEDED', warnings: [] });
    expect(await search(id, tagOf(0))).toEqual({});
    await expectNoOrphans(id, provider);

    await people(id, 'lift', { email });
    await settled(id);
    expect(await employees(id)).toHaveLength(ids.length);
  },
  60_000,
);

test.each(['greenhouse', 'lever', 'ashby', 'workable', 'kombo'])(
  'a candidate who applied through %s is erased with their applications and the write',
  async (provider) => {
    const { id, body, headers, unified } = await prepare(
      provider,
      provider === 'lever' ? { settings: { perform_as: 'recruiter' } } : {},
    );
    await api.add(body);
    const tag = uniqueId('cand').replace(/\W/g, '');
    const email = `${tag}@example.com`;
    const job =
      (await unified('ats/jobs?exposed_only=true')).find(
        ({ status, screening_questions }) =>
          status === 'OPEN' && !screening_questions.some(({ required }) => required),
      ) ?? (await unified('ats/jobs?exposed_only=true&statuses=OPEN'))[0];
    await api.call(
      'POST',
      `/v1/ats/candidates`,
      {
        candidate: { first_name: 'Ann', last_name: tag, email_address: email },
        application: { job_id: job.id },
      },
      headers,
    );
    await api.sync(id, { full: true });
    const held = await people(id, 'export', { email });
    expect([
      held.unified.ats_candidates.length,
      held.unified.ats_applications.length,
      held.writes.length,
    ]).toEqual([1, 1, 1]);
    await people(id, 'erase', { email });
    await api.sync(id, { full: true });
    expect(await search(id, tag)).toEqual({});
    expect((await unified('ats/applications')).map((application) => application.id)).not.toContain(
      held.unified.ats_applications[0].id,
    );
  },
  60_000,
);

test('someone whose address is not stored is erased by the fetch that the request starts', async () => {
  const { id, body, tagOf } = await staffOf('bamboohr', { keep_fields: { hris_employees: ['last_name'] } });
  await api.add(body);
  expect(await search(id, tagOf(4))).not.toEqual({});
  await people(id, 'erase', { email: `${tagOf(4)}@example.com` });
  await eventually(async () => Object.keys(await search(id, tagOf(4))).length === 0);
  expect(await search(id, tagOf(3))).not.toEqual({});
});

test('a scope config reaches every integration, also a paused one, and refuses an edit that missed another', async () => {
  const scope = await api.call('POST', '/v1/scope-configs', {
    name: 'Basic',
    keep_fields: { hris_employees: ['first_name'] },
    optional_fields: { hris_employees: ['last_name'] },
  });
  const [paused, declining] = [
    await staffOf('bamboohr', { scope_config_id: scope.id }),
    await staffOf('personio', {
      scope_config_id: scope.id,
      declined_fields: { hris_employees: ['last_name'] },
    }),
  ];
  for (const { body } of [paused, declining]) await api.add(body);
  expect(await search(declining.id, declining.tagOf(1))).toEqual({});
  expect(await search(paused.id, paused.tagOf(1))).not.toEqual({});
  await api.call('POST', `/v1/integrations/${paused.id}/pause`);

  const path = `/v1/scope-configs/${scope.id}`;
  await api.call('PATCH', path, {
    revision: scope.revision,
    optional_fields: { hris_employees: ['job_title'] },
  });
  await eventually(async () => (await api.show(paused.id)).erasure_owed.length === 0);
  expect(await search(paused.id, paused.tagOf(1))).toEqual({});
  await eventually(async () =>
    (await employees(declining.id)).every(({ job_title }) => job_title === 'Baker'),
  );
  expect(await changes(declining.id)).toEqual([]);
  await expect(api.call('PATCH', path, { revision: scope.revision, name: 'Late' })).rejects.toThrow(
    'Someone else',
  );
  await expect(api.call('DELETE', path)).rejects.toThrow('would store everything');
});

test('of two edits to the same revision, one is refused', async () => {
  const { id, body } = await prepare('bamboohr');
  await api.add(body);
  const { revision } = await api.show(id);
  const edits = await Promise.allSettled(
    ['ssn', 'tax_id'].map((name) =>
      api.call('PATCH', `/v1/integrations/${id}`, { revision, omit_fields: [name] }),
    ),
  );
  expect(edits.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
});

test("a custom field is listed with its label, mapped by Kombo's client without a change, and then reported", async () => {
  const scope = await api.call('POST', '/v1/scope-configs', {
    name: 'Shirts',
    keep_fields: { hris_employees: ['first_name'] },
    custom_fields: [{ key: 'shirt_size', label: 'Shirt' }],
  });
  const { id, body, sandbox, sdk } = await prepare('bamboohr', { scope_config_id: scope.id });
  const [person] = sandbox.list('employees');
  sandbox.update('employees', person.id, { customShirtSize: 'M' });
  await api.add(body);
  const fields = (await sdk.general.getIntegrationFields({ integration_id: id })).result.data.results;
  const [custom] = (await sdk.general.getCustomFields({ integration_id: id })).result.data.results;
  const shirt = fields.find(({ label }) => label === 'Shirt size');
  await sdk.general.updateCustomFieldMapping({
    integration_id: id,
    custom_field_id: custom.id,
    body: { integration_field_id: shirt.id },
  });
  await sdk.general.updateIntegrationField({
    integration_id: id,
    integration_field_id: shirt.id,
    body: { enable_passthrough: true },
  });
  await settled(id);
  expect((await employees(id)).find(({ remote_id }) => remote_id === String(person.id))).toMatchObject({
    custom_fields: { shirt_size: 'M' },
    integration_fields: [{ key: 'customShirtSize', value: 'M' }],
  });
  expect(await changes(id)).toEqual([]);
  sandbox.update('employees', person.id, { customShirtSize: 'L' });
  await api.sync(id);
  expect(JSON.stringify(await changes(id))).toContain('custom_fields.shirt_size');
  expect(
    (await api.call('POST', `/v1/integrations/${id}/setup-link`, { link_type: 'EMBEDDED' })).link,
  ).toContain('/link/');
});

test.each(['kombo', 'bamboohr', 'personio'])(
  'in %s, a mapping neither keeps nor brings back an omitted field',
  async (provider) => {
    const [, , email] = HR[provider];
    const { id, body, tagOf, retitle } = await staffOf(provider, {
      field_mappings: { login: email },
      passthrough_fields: [email],
    });
    await api.add(body);
    retitle(1, 'Chef');
    await api.sync(id, { full: true });
    expect((await employees(id)).map(({ custom_fields }) => custom_fields.login)).toContain(
      `${tagOf(1)}@example.com`,
    );
    await patch(id, { omit_fields: ['work_email'] });
    expect(await search(id, `${tagOf('\\d+')}@`)).toEqual({});
    expect((await api.show(id)).warnings).toEqual([expect.stringContaining('which omit_fields leaves out')]);
    expect((await changes(id)).filter(({ list }) => list === 'hris_employees')).toHaveLength(1);
  },
);

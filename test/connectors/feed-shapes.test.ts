import { describe, expect, test } from '@jest/globals';
import { eventually } from '../support/basics.js';
import { connectFeed, json, people } from '../support/feeds.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const providers = useProviders(stack);
const { api } = stack;
const connect = (answer, config = {}) => connectFeed(stack, answer, { key_fields: ['id'], ...config });
const paged =
  (rows) =>
  ({ at = 0 }) =>
    json({ rows: rows.slice(+at, +at + 7), next: +at + 7 < rows.length ? `?at=${+at + 7}` : null });

describe('a field that goes empty', () => {
  const paid = (count, isPaid = () => true) =>
    people(count, (at) => ({ pay_rate: isPaid(at) ? 10 + at : null }));

  test('is named on the run, in the status and to a default endpoint, until it is back', async () => {
    const { id, serve } = await connect(paged(paid(300)));
    const receiver = await startReceiver();
    await api.call('POST', '/v1/endpoints', { type: 'webhook', url: receiver.url, integrations: [id] });
    const warning = expect.stringMatching(/"pay_rate" went empty .* permission/);
    expect(await serve(paged(paid(300, (at) => at <= 3)))).toMatchObject({
      status: 'SUCCEEDED',
      changed: 297,
      warnings: [warning],
    });
    expect((await api.show(id)).warnings).toEqual([warning]);
    const emptied = () => receiver.accepted().filter(({ eventType }) => eventType === 'fields_emptied');
    await eventually(() =>
      expect(emptied()).toMatchObject([{ data: { model: 'rows', fields: ['pay_rate'], reason: warning } }]),
    );

    expect((await serve(paged(paid(300, () => false)))).warnings).toEqual([]);
    await serve(paged(paid(300)));
    expect([(await api.show(id)).warnings, emptied().length]).toEqual([[], 1]);
  });

  test.each([
    ['pay.rate', () => ({ pay: { rate: 1, unit: 'h' } }), () => ({ pay: { unit: 'h' } })],
    ['jobs.pay', () => ({ jobs: [{ id: 1, pay: 5 }] }), () => ({ jobs: [{ id: 1, pay: null }] })],
    ['accounts', () => ({ accounts: ['DE00'] }), () => ({ accounts: [] })],
    ['Std. pay', () => ({ 'Std. pay': '1' }), () => ({ 'Std. pay': '' })],
  ])('is noticed at %s', async (field, before, after) => {
    const { serve } = await connect(json(people(40, before)));
    expect((await serve(json(people(40, after)))).warnings).toEqual([
      expect.stringContaining(`"${field}" went empty`),
    ]);
  });

  test.each([
    ['a small model', paid(15), paid(15, () => false)],
    ['a bulk edit', paid(300), paid(300, (at) => at > 180)],
    ['a raise for all', paid(300), people(300, () => ({ pay_rate: 999 }))],
    ['a field that few had', paid(300, (at) => at <= 60), paid(300, () => false)],
    ['a flag', people(300, () => ({ is_new: true })), people(300, () => ({ is_new: false }))],
  ])('is not %s', async (_, before, after) => {
    const { serve } = await connect(json(before));
    expect(await serve(json(after))).toMatchObject({ status: 'SUCCEEDED', warnings: [] });
  });

  test.each([
    [60, [expect.stringContaining('"name" went empty')]],
    [12, []],
  ])('in incremental runs that show 12 of 60 losing it, of whom %i have', async (losers, warnings) => {
    const { id, sandbox } = await providers.connect('greenhouse', { models: ['departments'] });
    sandbox.addMany('departments', 60 - sandbox.list('departments').length);
    sandbox.clock.advance(3_600_000);
    await api.sync(id);
    const rows = sandbox.list('departments');
    for (const { id: rowId, updated_at } of rows.slice(12, losers))
      sandbox.update('departments', rowId, { name: null, updated_at });
    const runs = [];
    for (const some of [rows.slice(0, 6), rows.slice(6, 12)]) {
      for (const row of some) sandbox.update('departments', row.id, { name: null });
      runs.push(await api.sync(id));
    }
    expect(runs).toMatchObject([
      { changed: 6, warnings: [] },
      { changed: losers - 6, warnings },
    ]);
  });
});

describe('a table', () => {
  const table = (header, cell = () => '') =>
    `${header}\n${people(30)
      .map(({ id, name }) => `E${id},${name}${cell(id)}\n`)
      .join('')}`;

  test('whose key vanishes fails, and names the likely new column', async () => {
    const { serve, ids } = await connect(table('staff_no,name'), { key_fields: ['staff_no'] });
    expect(await serve(table('Staff number,name,staff_note', () => ',x'))).toMatchObject({
      status: 'FAILED',
      added: 0,
      held: 0,
      error: { reason: expect.stringMatching(/"staff_no".*probably "Staff number"/) },
    });
    expect(await ids()).toHaveLength(30);
  });

  test.each([[['id']], [[]]])(
    'that gains or loses a column without values has not changed, with the key %j',
    async (key) => {
      const { serve } = await connect(table('id,name'), { key_fields: key });
      const unchanged = { status: 'SUCCEEDED', added: 0, changed: 0, removed: 0 };
      expect(await serve(table('id,name,note', () => ','))).toMatchObject(unchanged);
      expect(await serve(table('id,name'))).toMatchObject(unchanged);
      expect(await serve(table('id,name,note', (id) => (id === 1 ? ',Hello' : ',')))).toMatchObject({
        ...unchanged,
        changed: 1,
      });
    },
  );

  test.each(['15.03.2024', '45366', '3/15/24'])('whose dates turn into %s gets a warning', async (date) => {
    const { serve } = await connect(table('id,name,start', () => ',2024-03-15'));
    expect(await serve(table('id,name,start', (id) => `,${id === 1 ? '01.01.2020' : date}`))).toMatchObject({
      changed: 30,
      warnings: [expect.stringMatching(/"start" look like the same values in another format/)],
    });
  });
});

test.each([[['id']], [[]]])(
  'set_fields makes the order of a list no change, with the key %j',
  async (key) => {
    const skilled = (skills) => json(people(3, () => ({ skills })));
    const { id, serve } = await connect(skilled(['a', 'b']), { key_fields: key });
    expect((await serve(skilled(['b', 'a']))).changed).toBe(3);
    await api.call('PATCH', `/v1/integrations/${id}`, { set_fields: ['skills'] });
    expect(await serve(skilled(['a', 'b']))).toMatchObject({ added: 0, changed: 0, warnings: [] });
    expect((await serve(skilled(['a', 'c']))).changed).toBe(3);
  },
);

describe('a name that no record has', () => {
  const rows = people(30, (at) => ({
    personal: { ssn: '1' },
    updated_at: 'now',
    ...(at === 30 && { rare: 1 }),
  }));

  test.each([
    ['omit_fields', 'ssn', 'personal.ssn'],
    ['omit_fields', 'personal.snn', 'personal.ssn'],
    ['ignore_fields', 'updatedAt', 'updated_at'],
    ['key_fields', 'ID', 'id'],
  ])('in %s, as %s, gets a warning with %s', async (setting, name, nearest) => {
    const { id, run } = await connect(json(rows), { [setting]: [name] });
    const warning = expect.stringMatching(`^${setting} names "${name}", which no record has.* "${nearest}"`);
    expect([run.warnings[0], (await api.show(id)).warnings]).toEqual([warning, [warning]]);
  });

  test('is not one that is omitted, or on a last page alone, until it is renamed', async () => {
    const { run, serve } = await connect(paged(rows), { omit_fields: ['personal.ssn', 'rare'] });
    expect([run.warnings, (await serve(paged(rows))).warnings]).toEqual([[], []]);
    const renamed = people(30, () => ({ personal: { ssn_no: '1' }, updated_at: 'now', rare: 1 }));
    expect((await serve(paged(renamed))).warnings).toEqual([expect.stringContaining('"personal.ssn_no"')]);
  });

  test('is one that no model has, also if it is named later', async () => {
    const { id } = await providers.connect('greenhouse', {
      models: ['jobs', 'candidates'],
      omit_fields: ['phone_numbers'],
    });
    await api.call('PATCH', `/v1/integrations/${id}`, {
      ignore_fields: ['requisition_id', 'last_activty_at'],
    });
    expect((await api.sync(id)).warnings).toEqual([
      expect.stringMatching(/"last_activty_at".*"last_activity_at"/),
    ]);
  });
});

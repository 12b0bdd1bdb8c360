import { expect, test } from '@jest/globals';
import { connectFeed, json } from '../support/feeds.js';
import { useKombo } from '../support/kombo.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';
import { field, follow, sees, useConsole } from './browser.js';

const stack = useStack();
const kombo = useKombo(stack);
const providers = useProviders(stack);
const { open } = useConsole(stack);
const { api } = stack;

const fields = { first_name: 'first', last_name: 'last', work_email: 'mail', job_title: 'job' };
const staffOf = (rows) =>
  connectFeed(stack, json(rows), {
    key_fields: ['id'],
    settings: { mapping: { list: 'hris_employees', fields } },
  });
const search = (id, words) =>
  api.call('GET', `/v1/integrations/${id}/people?search=${encodeURIComponent(words)}`);
const ANJA = { id: 1, first: 'Anja', last: 'Köhler-Ørsted', mail: 'a.k@example.com', job: 'Welder' };
const SEAN = { id: 2, first: 'Seán', last: "O'Brien", mail: 'sob@example.com', job: 'Clerk' };

test('a person is found however the name is typed, and only at their own customer', async () => {
  const { id } = await staffOf([ANJA, SEAN, { id: 3, first: 'x'.repeat(5000) }]);
  await staffOf([{ ...ANJA, last: 'Elsewhere' }]);
  const found = async (words) => (await search(id, words)).results.map(({ emails }) => emails[0]);
  for (const words of [
    'anja',
    'KÖH',
    'kohler anja',
    'Köhler, Anja',
    'orsted',
    'an koh',
    'köhler-ør',
    'a.k',
    'A.K@example.com',
    '"Anja" <a.k@ex>',
  ])
    expect([words, await found(words)]).toEqual([words, [ANJA.mail]]);
  for (const words of ['O’Brien', 'obrien sean']) expect(await found(words)).toEqual([SEAN.mail]);
  for (const words of ['Elsewhere', 'anja brien', '-', "' | !a:* \\", '%', '&'])
    expect([words, await found(words)]).toEqual([words, []]);

  await api.call('POST', `/v1/integrations/${id}/people/erase`, { email: ANJA.mail });
  expect(await found('anja')).toEqual([]);
});

test('a long list of matches says that it is cut', async () => {
  const { id } = await staffOf(Array.from({ length: 51 }, (_, at) => ({ ...ANJA, id: at })));
  const { results, has_more } = await search(id, 'anja');
  expect([results.length, has_more]).toEqual([50, true]);
});

test("a person's page has their timeline alone, also after they have left", async () => {
  const { id, serve } = await staffOf([ANJA, SEAN]);
  await serve(
    json([
      { ...ANJA, job: 'Foreman' },
      { ...SEAN, job: 'Auditor' },
    ]),
  );
  await serve(json([{ ...SEAN, job: 'Auditor' }]));
  const page = await open(`/integrations/${id}`);
  await follow(page, 'People');
  await page.getByRole('searchbox').fill('kohler');
  await page.getByRole('row', { name: 'Employee, removed' }).getByRole('link').click();
  const timeline = page.getByRole('region', { name: 'Timeline' });
  await sees(timeline, 'Welder → Foreman');
  await sees(timeline, '− removed');
  expect(await timeline.getByText('Auditor').count()).toBe(0);
  await sees(page.getByRole('region', { name: 'Last values' }), ANJA.mail);
});

test('the unified changes name whose an employment is, and are filtered by list', async () => {
  const { id, customer } = await kombo.connect('HRIS', ['hris_employees', 'hris_employments']);
  const [employment] = customer.list('hris_employments');
  const { first_name, last_name } = customer
    .list('hris_employees')
    .find((one) => one.id === employment.employee_id);
  customer.update('hris_employments', employment.id, { job_title: 'Astronaut' });
  await api.sync(id);
  const page = await open(`/integrations/${id}/changes?view=unified`);
  await field(page, 'List').selectOption('hris_employments');
  const change = page.getByRole('article').filter({ hasText: 'hris_employments' });
  await sees(change, /^Astronaut, from \d{4}/);
  await follow(change, `${first_name} ${last_name}`);
  await sees(page.getByRole('region', { name: 'Timeline' }), 'hris_employments');
  await sees(page.getByRole('region', { name: 'Employments' }), 'Astronaut');
});

test("BambooHR's employees go by name, in its own records too", async () => {
  const { id, unified } = await providers.connect('bamboohr');
  const [{ first_name, last_name }] = await unified('hris/employees');
  const page = await open(`/integrations/${id}/records?model=employees`);
  await page
    .getByRole('link', { name: `${first_name} ${last_name}` })
    .first()
    .waitFor();
  expect((await search(id, last_name)).results).toContainEqual(
    expect.objectContaining({ name: `${first_name} ${last_name}` }),
  );
});

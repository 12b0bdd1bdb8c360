import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { eventually } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';
import { button, field, follow, sees, useConsole } from './browser.js';

const stack = useStack();
const providers = useProviders(stack);
const { open, expectErrors } = useConsole(stack);
const { api } = stack;
const panel = (page, name) => page.getByRole('region', { name });
const shows = (id, settings) => eventually(async () => expect(await api.show(id)).toMatchObject(settings));

async function addTag(page, label, tag) {
  const input = page.getByLabel(label).first();
  await input.fill(tag);
  await input.press('Enter');
}

test("a colleague's save in between is a conflict, and no setting is lost", async () => {
  expectErrors(/status of 409/);
  const { id } = await providers.connect('bamboohr');
  const [first, second] = [
    await open(`/integrations/${id}/settings`),
    await open(`/integrations/${id}/settings`),
  ];
  await addTag(second, 'Omitted fields', 'tax_id');
  await addTag(first, 'Omitted fields', 'ssn');
  await field(panel(first, 'Connection'), 'Name').fill('Renamed');
  await button(first, 'Save the fields').click();
  await shows(id, { omit_fields: ['ssn'] });
  await button(first, 'Save the connection').click();
  await shows(id, { label: 'Renamed' });
  // By now the page has read the new revision, which it must not send.
  await second.getByRole('heading', { name: 'Renamed' }).waitFor();
  await button(second, 'Save the fields').click();
  await sees(second, 'Someone else has changed these settings');
  await shows(id, { omit_fields: ['ssn'] });

  await addTag(second, 'Omitted fields', 'tax_id');
  await button(second, 'Save the fields').click();
  await shows(id, { omit_fields: ['ssn', 'tax_id'] });
});

test('one person is exported, erased and let back in', async () => {
  const { id, sandbox, unified } = await providers.connect('bamboohr');
  const { workEmail, lastName } = sandbox.list('employees')[3];
  const addresses = async () => (await unified('hris/employees')).map(({ work_email }) => work_email);
  const page = await open(`/integrations/${id}/privacy`);
  await field(page, 'Email address or unified id').fill(workEmail);
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export').click()]);
  expect(JSON.parse(readFileSync(await download.path(), 'utf8')).unified.hris_employees).toMatchObject([
    { last_name: lastName },
  ]);

  await button(page, 'Erase this person').click();
  await button(page, 'Erase').click();
  await sees(panel(page, 'Erasures'), 'Completed');
  expect(await addresses()).not.toContain(workEmail);
  await follow(page.getByRole('navigation', { name: 'Integration' }), 'Changes');
  await sees(page, 'Erased on request');

  await follow(page, 'Privacy');
  await button(page, 'Lift').click();
  await button(page, 'Lift the erasure').click();
  await sees(page, 'Nobody is erased');
  await api.sync(id);
  expect(await addresses()).toContain(workEmail);
});

test('an operator limits the fields and the people, and maps a custom field', async () => {
  const { id, sandbox } = await providers.connect('bamboohr');
  const page = await open(`/integrations/${id}/privacy`);
  await addTag(page, 'Unified list', 'hris_employees');
  await addTag(page, 'Fields of hris_employees', 'first_name');
  await button(page, 'Save the fields to keep').click();
  await shows(id, { keep_fields: { hris_employees: ['first_name'] } });
  await sees(panel(page, 'What is stored'), 'firstName');

  await addTag(page, 'Your key', 'shirt');
  await field(page, 'shirt').selectOption({ label: 'Shirt size' });
  await button(page, 'Save the custom fields').click();
  await shows(id, { field_mappings: { shirt: 'customShirtSize' } });
  await button(page, 'Get a setup link').click();
  expect(await page.getByLabel('Send it to their administrator').inputValue()).toMatch(/\/link\/.+#\w+/);

  await button(page, 'Add a condition').click();
  await field(page, 'Value').fill(sandbox.list('employees')[1].departmentName);
  await button(page, 'Save the filter').click();
  await follow(page, /Held deletions/);
  await sees(page, /\d+ records left the scope/);
});

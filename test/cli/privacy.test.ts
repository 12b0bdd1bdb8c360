import { expect, test } from '@jest/globals';
import { runCommand } from '../support/command.js';
import { useProviders } from '../support/providers.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack();
const providers = useProviders(stack);
const syncline = (...args) => runCommand(args, { SYNCLINE_URL: stack.url, SYNCLINE_API_KEY: API_KEY });
async function prints(...args) {
  const { stdout, stderr } = await syncline(...args);
  expect(stderr).not.toMatch('error:');
  return stdout;
}

test('a person is exported, erased and let back in', async () => {
  const { id, unified } = await providers.connect('bamboohr');
  const { id: personId, work_email: email } = (await unified('hris/employees'))[3];
  expect(
    JSON.parse(await prints('people', 'export', id, '--person-id', personId)).unified.hris_employees,
  ).toMatchObject([{ work_email: email }]);
  expect((await syncline('people', 'erase', id)).stderr).toMatch('Give either');
  expect(await prints('people', 'erase', id, email)).toMatch(/Erased \d+ records/);
  expect(await prints('people', 'erasures', id)).toMatch('COMPLETED');
  expect(await prints('people', 'lift', id, email)).toMatch('Lifted');
});

test('flags set and clear what is stored, and make links for the customer to choose', async () => {
  const { id, sandbox, credentials } = await providers.prepare('bamboohr');
  await stack.api.call('POST', '/v1/scope-configs', { id: 'basic', name: 'Basic' });
  const filter = { conditions: [{ field: 'employment_status', operator: 'IN', value: ['ACTIVE'] }] };
  const flags = [
    ...['--keep', 'hris_employees=first_name,last_name', '--keep', 'hris_absences='],
    ...['--scope-config', 'basic', '--employee-filter', JSON.stringify(filter)],
    ...['--map-field', 'shirt=customShirtSize'],
  ];
  const key = ['--credential', `api_key=${credentials.api_key}`];
  await prints('add', 'bamboohr', '--id', id, '--base-url', sandbox.url, ...key, ...flags);
  expect(await stack.api.show(id)).toMatchObject({
    keep_fields: { hris_employees: ['first_name', 'last_name'], hris_absences: [] },
    scope_config_id: 'basic',
    employee_filter: filter,
    field_mappings: { shirt: 'customShirtSize' },
  });

  async function viewOf(...args) {
    const { link } = JSON.parse(await prints('link', ...args, '--json'));
    const headers = { 'x-connect-link': new URL(link).hash.slice(1) };
    return (await (await fetch(`${stack.url}/v1/link`, { headers })).json()).data;
  }
  expect(await viewOf(id, '--setup')).toMatchObject({ isSetupOnly: true });
  expect(await viewOf('--customer', 'Acme', '--provider', 'bamboohr', '--filtering', ...flags)).toMatchObject(
    {
      hasSetup: true,
      choices: [{ kept: { hris_employees: ['first_name', 'last_name'] } }],
    },
  );

  const cleared = ['--keep', '--scope-config', '--employee-filter', '--map-field'].flatMap((flag) => [
    flag,
    '',
  ]);
  await prints('update', id, ...cleared, ...key, '--move-account');
  const { keep_fields, scope_config_id, employee_filter, field_mappings } = await stack.api.show(id);
  expect([keep_fields, scope_config_id, employee_filter, field_mappings]).toEqual([{}, null, null, {}]);
});

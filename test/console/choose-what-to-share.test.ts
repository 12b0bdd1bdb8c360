import { expect, test } from '@jest/globals';
import { eventually } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';
import { button, field, sees, useConsole } from './browser.js';

const stack = useStack();
const providers = useProviders(stack);
const { newPage } = useConsole(stack);
const { api } = stack;
const invite = (terms) =>
  api.call('POST', '/v1/connect/create-link', {
    end_user_organization_name: 'Acme',
    product_name: 'Jobly',
    ...terms,
  });
const heading = (page, name) => page.getByRole('heading', { name, exact: true }).waitFor();
const tick = (page, name) => page.getByRole('checkbox', { name, exact: true }).check();
const recordsOf = (id) => stack.query('select 1 from syncline.records where integration_id = $1', [id]);

async function visit({ link }) {
  const page = await newPage();
  await page.goto(link);
  return page;
}

/** The tables in which any of the values stands. */
async function tablesWith(values) {
  const found = [];
  for (const { tablename } of await stack.query(
    "select tablename from pg_tables where schemaname = 'syncline'",
  )) {
    const rows = await stack.query(
      `select distinct value from syncline."${tablename}" held, unnest($1::text[]) value
       where strpos(held::text, value) > 0 or strpos(held::text, encode(convert_to(value, 'UTF8'), 'hex')) > 0`,
      [values],
    );
    found.push(...rows.map(({ value }) => `${tablename}: ${value}`));
  }
  return found;
}

test('a customer shares one department and six fields, and maps a custom field', async () => {
  const { sandbox, credentials } = await providers.prepare('bamboohr');
  for (const { id } of sandbox.list('employees'))
    sandbox.update('employees', id, {
      firstName: `First-${id}-`,
      lastName: `Last-${id}-`,
      workEmail: `work-${id}@example.com`,
      mobilePhone: `+49 555 0${id}`,
      homeEmail: `home-${id}@example.com`,
      customShirtSize: `Size-${id}-`,
    });
  const staff = sandbox.list('employees');
  // Not that of the first, who manages the rest and so is nested in them.
  const department = staff[1].departmentName;
  const shared = staff.filter(({ departmentName }) => departmentName === department);
  const others = staff.filter((employee) => !shared.includes(employee));
  const scope = await api.call('POST', '/v1/scope-configs', {
    name: 'Shirts',
    keep_fields: {
      hris_employees: ['first_name', 'last_name', 'work_email', 'start_date', 'employment_status'],
    },
    optional_fields: { hris_employees: ['job_title'] },
    custom_fields: [{ key: 'shirt', label: 'Size of shirt' }],
  });
  const made = await invite({
    integration_tool: 'bamboohr',
    settings: { base_url: sandbox.url },
    models: ['hris_employees'],
    scope_config_id: scope.id,
    enable_filtering: true,
  });
  const id = made.integration_id;
  const page = await visit(made);
  const asked = [];
  page.on('request', (request) => request.url().includes('/setup/options') && asked.push(request));
  await sees(page, /Employees: only these fields.*First name.*Job title/);
  await sees(page, 'You choose what to share next');
  await page.getByLabel('API key').fill(credentials.api_key);
  await button(page, 'Connect').click();

  await heading(page, 'Choose what to share');
  await sees(page, '30 of 30 employees are shared');
  await tick(page, department);
  await sees(page, new RegExp(`^${shared.length} of 30 employees are shared`));
  await field(page, 'Size of shirt').selectOption({ label: 'Shirt size' });
  expect(await page.getByRole('switch', { name: 'Job title' }).isChecked()).toBe(true);
  expect(await recordsOf(id)).toEqual([]);
  await button(page, 'Save').click();
  await heading(page, 'Connected');
  expect(asked).toHaveLength(1);

  expect(await api.unified(id, 'hris/employees')).toEqual(
    shared.map((employee) =>
      expect.objectContaining({
        first_name: employee.firstName,
        job_title: employee.jobTitleName,
        custom_fields: { shirt: employee.customShirtSize },
        mobile_phone_number: null,
        date_of_birth: null,
        ssn: null,
      }),
    ),
  );
  expect(await tablesWith([shared[0].lastName])).not.toEqual([]);
  expect(
    await tablesWith([
      ...others.flatMap((other) => [other.firstName, other.lastName, other.workEmail, other.customShirtSize]),
      ...staff.flatMap((employee) => [employee.mobilePhone, employee.homeEmail, employee.ssn]),
      staff[0].birthDate,
      sandbox.list('compensation')[0].rate.value,
    ]),
  ).toEqual([]);

  const again = await visit(await api.call('POST', `/v1/integrations/${id}/setup-link`, {}));
  await sees(again, new RegExp(`^${shared.length} of 30 employees are shared`));
  await again.getByRole('switch', { name: 'Job title' }).press('Space');
  await button(again, 'Save').click();
  await heading(again, 'Saved');
  await sees(again, 'may wait until');
  await eventually(async () =>
    expect(await api.unified(id, 'hris/employees')).toMatchObject(
      shared.map(({ customShirtSize }) => ({ job_title: null, custom_fields: { shirt: customShirtSize } })),
    ),
  );
});

const CSV = `Employee ID,First Name,Department,Known As,Secret
11,Ada-in,Sales,Lovelace-in,hush-1
12,Bob-out,Legal,Builder-out,hush-2
`;
async function upload(page) {
  await field(page, 'File').setInputFiles({
    name: 'staff.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(CSV),
  });
  await button(page, 'Upload').click();
}

test('a file is asked for again after a reload, and stored only once the choice and its preview are accepted', async () => {
  const made = await invite({
    keep_fields: { hris_employees: ['first_name', 'last_name'] },
    enable_filtering: true,
  });
  const page = await visit(made);
  await button(page, 'A staff file').click();
  await upload(page);
  await button(page, 'Continue').click();
  await sees(page, '2 of 2 employees are shared');
  await page.reload();
  await sees(page, 'Upload your file again');
  await upload(page);
  await tick(page, 'Sales');
  await sees(page, '1 of 2 employees are shared');
  expect(await tablesWith(['Ada-in'])).toEqual([]);
  await button(page, 'Save').click();

  await sees(page, '1 row is not shared');
  expect(await tablesWith(['Ada-in'])).toEqual([]);
  await tick(page, 'Show the fields that no column fills');
  await field(page, 'Last name').selectOption('Known As');
  await button(page, 'Accept this file').click();
  await heading(page, 'Your file has been read');
  await eventually(async () =>
    expect(await api.unified(made.integration_id, 'hris/employees')).toMatchObject([
      { first_name: 'Ada-in', last_name: 'Lovelace-in' },
    ]),
  );
  expect(await tablesWith(['Bob-out', 'Builder-out', 'hush-1', 'hush-2'])).toEqual([]);
});

test('the page says "never" only where no other name can bring a field in', async () => {
  const file = await visit(await invite({ omit_fields: ['ssn'] }));
  await button(file, 'A staff file').click();
  await sees(
    file,
    'Left out wherever it goes by that name: Social security number. Before you upload, remove',
  );
  expect(await file.getByRole('main').innerText()).not.toMatch(/never/i);

  const { sandbox } = await providers.prepare('bamboohr');
  const page = await visit(
    await invite({
      integration_tool: 'bamboohr',
      settings: { base_url: sandbox.url },
      omit_fields: ['date_of_birth'],
    }),
  );
  await sees(page, 'Never stored: Date of birth');
});

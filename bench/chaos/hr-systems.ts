/** The sources of staff: one that is fetched, one that is pushed and one that is uploaded. */
import pLimit from 'p-limit';
import type { Api } from '../../cli/api.js';
import { addDays } from '../../core/days.js';
import { identityProvider } from '../../sandbox/identity-provider.js';
import { startWorkdaySandbox } from '../../sandbox/workday/index.js';
import type { Customer } from './customer.js';
import { Staff, WITHHELD, type Employee } from './staff.js';

const VETERANS = 30;
const KEPT = {
  hris_employees: [
    'last_name',
    'work_email',
    'job_title',
    'employment_status',
    'start_date',
    'termination_date',
  ],
};

function customerOf(staff: Staff): Pick<Customer, 'id' | 'staff' | 'change' | 'hasTimers'> {
  return { id: staff.id, staff, hasTimers: false, change: (random, mark) => staff.change(random, mark) };
}

export async function startWorkday(api: Api): Promise<Customer> {
  const sandbox = await startWorkdaySandbox();
  const wids = new Map<Employee, string>();
  // Long past, so that each event is due at once.
  const dayOf = ({ career }: Employee) => addDays('2020-03-02', career.length);
  function hire(employee: Employee): void {
    const { planted, email, title } = employee;
    const facts = { last_name: planted, work_email: email, title, home_email: `${WITHHELD}@example.com` };
    wids.set(employee, sandbox.hire({ ...facts, manager: undefined }, dayOf(employee)));
  }
  const staff = new Staff('workday', api, (employee, step) => {
    const wid = wids.get(employee);
    if (!wid) hire(employee);
    else if (step === 'left') sandbox.terminate(wid, dayOf(employee));
    else sandbox.change(wid, { title: employee.title }, dayOf(employee));
    return undefined;
  });
  for (const { id } of sandbox.workers()) sandbox.purge(id);
  while (wids.size < VETERANS) hire(staff.add());

  const { username, password, tenant } = sandbox.settings;
  return {
    ...customerOf(staff),
    models: ['workers'],
    config: {
      provider: 'workday',
      credentials: { username, password },
      settings: { tenant, base_url: sandbox.url },
      keep_fields: KEPT,
      schedule: { every: '10s' },
    },
    sandbox,
    readsBy: 'POST',
  };
}

/** SCIM has no first load, so it starts with nobody. */
export function scimCustomer(api: Api): Customer {
  const access = { url: '', token: '' };
  const ids = new Map<Employee, string>();
  // As Okta does, it pushes a person as they are now, and one push at a time.
  const inTurn = pLimit(1);
  async function push(employee: Employee): Promise<number> {
    const okta = identityProvider('okta', access);
    const { number, planted, email, title, state } = employee;
    const id = ids.get(employee);
    const person = { login: email, first: `No${number}`, last: planted, title, department: WITHHELD };
    if (!id) ids.set(employee, await okta.assign(person));
    else if (state === 'left') await okta.setActive(id, false);
    else await okta.move(id, title, WITHHELD);
    return 200;
  }
  return {
    ...customerOf(new Staff('scim', api, (employee) => () => inTurn(push, employee))),
    models: ['users'],
    config: { provider: 'scim', settings: { settle_seconds: 1 }, keep_fields: KEPT },
    setUp: async () => Object.assign(access, await api.call('POST', '/v1/integrations/scim/scim-token')),
  };
}

export function uploadCustomer(api: Api): Customer {
  const fields = {
    last_name: 'Surname',
    work_email: 'Email',
    job_title: 'Title',
    employment_status: 'Status',
    personal_email: 'Private',
  };
  // An older file must not overtake a newer one.
  const inTurn = pLimit(1);
  async function upload(): Promise<number> {
    const rows = staff.employees.map(({ number, planted, email, title, state }) => [
      number,
      planted,
      email,
      title,
      state === 'left' ? 'Inactive' : 'Active',
      `${WITHHELD}@example.com`,
    ]);
    const file = [['id', ...Object.values(fields)], ...rows].join('\n');
    await api.call('PUT', '/v1/integrations/upload/file', Buffer.from(file));
    return 200;
  }
  const staff: Staff = new Staff('upload', api, () => () => inTurn(upload));
  while (staff.employees.length < VETERANS) staff.add();
  return {
    ...customerOf(staff),
    models: ['rows'],
    config: {
      provider: 'feed',
      settings: { mapping: { list: 'hris_employees', fields } },
      key_fields: ['id'],
      omit_fields: ['personal_email'],
    },
    setUp: upload,
  };
}

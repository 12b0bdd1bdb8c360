import { uniqueId } from '../support/basics.js';

/** Odoo as its administrator sees it, by its own API and none of our code. */
export function adminOf({ url, apiKey }) {
  async function call(model, method, parameters = {}) {
    const response = await fetch(`${url}/json/2/${model}/${method}`, {
      method: 'POST',
      headers: { authorization: `bearer ${apiKey}`, 'content-type': 'application/json' },
      body: JSON.stringify({ ...parameters, context: { active_test: false } }),
    });
    const body = await response.json();
    if (!response.ok) throw new Error(`${model}.${method}: ${body.message}`);
    return body;
  }
  const create = async (model, values) => (await call(model, 'create', { vals_list: [values] }))[0];
  const find = (model, values, fields) =>
    call(model, 'search_read', {
      domain: Object.entries(values).map(([field, value]) => [field, '=', value]),
      fields,
    });

  /** The API has no call for keys, so these go through a server action. */
  async function run(code) {
    const [{ id: model_id }] = await find('ir.model', { model: 'res.users' }, ['id']);
    const id = await create('ir.actions.server', { name: 'Tests', state: 'code', model_id, code });
    return call('ir.actions.server', 'run', { ids: [id] });
  }

  return {
    call,
    create,
    find,
    write: (model, id, vals) => call(model, 'write', { ids: [id], vals }),
    /** A user in these groups, with an API key. */
    async addUser(groups) {
      const { key, user } = await run(`
user = env['res.users'].create({'name': 'Syncline', 'login': '${uniqueId()}', 'group_ids': [env.ref(name).id for name in ${JSON.stringify(groups)}]})
action = {'user': user.id, 'key': env['res.users.apikeys'].with_user(user).sudo()._generate(None, 'tests', None)}`);
      return {
        key,
        revoke: () => run(`env['res.users.apikeys'].sudo().search([('user_id', '=', ${user})])._remove()`),
      };
    },
  };
}

/** A small made-up company. Returns its records' ids. */
export async function seed({ create, call }) {
  const department = await create('hr.department', { name: 'Bakery' });
  const address = await create('res.partner', {
    name: 'Works',
    street: '1 Example Street',
    zip: '10115',
    city: 'Berlin',
  });
  const location = await create('hr.work.location', {
    name: 'Berlin',
    address_id: address,
    location_type: 'office',
  });
  const head = await create('hr.employee', { name: 'Test Manager', department_id: department });
  const employee = await create('hr.employee', {
    name: 'Test Employee',
    work_email: 'employee@example.com',
    job_title: 'Baker',
    wage: 3000,
    ssnid: '900-00-1000',
    parent_id: head,
    department_id: department,
    work_location_id: location,
    contract_date_start: '2025-03-01',
  });
  const leaveType = await create('hr.leave.type', {
    name: 'Moving',
    requires_allocation: false,
    request_unit: 'half_day',
  });
  const leave = await create('hr.leave', {
    employee_id: employee,
    holiday_status_id: leaveType,
    request_date_from: '2027-02-01',
    request_date_to: '2027-02-03',
  });

  const [fullTime] = await call('hr.contract.type', 'search', { domain: [['name', '=', 'Full-Time']] });
  const job = await create('hr.job', {
    name: 'Night Baker',
    description: '<p>Bake at night.</p>',
    website_description: '<p>We answer within a week.</p>',
    department_id: department,
    address_id: address,
    contract_type_id: fullTime,
    is_published: true,
  });
  const applicant = await create('hr.applicant', {
    partner_name: 'Test Applicant',
    email_from: `${uniqueId()}@example.com`,
    job_id: job,
  });

  const course = await create('slide.channel', { name: 'Food safety', is_published: true });
  const learner = await create('res.partner', { name: 'Test Learner', email: 'learner@example.com' });
  const enrollment = await create('slide.channel.partner', {
    channel_id: course,
    partner_id: learner,
    member_status: 'ongoing',
  });
  return {
    department,
    location,
    head,
    employee,
    leaveType,
    leave,
    job,
    applicant,
    course,
    learner,
    enrollment,
  };
}

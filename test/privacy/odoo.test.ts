// A real Odoo's recorded answers, cut down to the fields that each request asks for.
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from '@jest/globals';
import { createClock, startServer } from '../../sandbox/kit/index.js';
import { exchanges } from '../odoo/replay.js';
import { uniqueId } from '../support/basics.js';
import { useSearch } from '../support/search.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const search = useSearch(stack);
const { api } = stack;

const only = (record, names) =>
  Object.fromEntries(Object.entries(record).filter(([name]) => names.includes(name)));
const withoutFields = ({ fields, allfields, ...rest }) => rest;
const recordedEmployees = exchanges.find(({ path }) => path.endsWith('/hr.employee/search_read')).answer;

test('Odoo is asked for less, and only one department is stored', async () => {
  const tag = uniqueId('x').replace(/\W/g, '');
  const asked = [];
  const odoo = await startServer(({ path, body }) => {
    const request = JSON.parse(body);
    const { answer } = exchanges.find(
      (old) => old.path === path && isDeepStrictEqual(withoutFields(old.request), withoutFields(request)),
    );
    if (!request.fields || !Array.isArray(answer))
      return {
        status: 200,
        body: JSON.stringify(request.allfields ? only(answer, request.allfields) : answer),
      };
    const isEmployee = path.includes('/hr.employee/');
    if (isEmployee) asked.push(...request.fields);
    const planted = ({ id }) => ({
      name: `${tag}_name_${id}`,
      work_email: `${tag}_mail_${id}`,
      mobile_phone: `${tag}_phone_${id}`,
    });
    return {
      status: 200,
      body: answer.map((row) => only({ ...row, ...(isEmployee && planted(row)) }, ['id', ...request.fields])),
    };
  }, createClock());

  const [department, name] = recordedEmployees.find((row) => row.department_id).department_id;
  const inside = recordedEmployees.filter((row) => row.department_id?.[0] === department);
  expect(inside.length).toBeLessThan(recordedEmployees.length);
  const id = uniqueId();
  const run = await api.add({
    id,
    provider: 'odoo',
    credentials: { api_key: 'key' },
    settings: { base_url: odoo.url },
    models: ['leaves', 'versions', 'employees', 'departments'],
    keep_fields: { hris_employees: ['first_name'] },
    employee_filter: {
      conditions: [{ field: 'groups.name', operator: 'EQUALS', value: name.split(' / ').at(-1) }],
    },
  });
  expect(run).toMatchObject({ status: 'SUCCEEDED' });
  expect(Object.keys(await search(id, `${tag}_\\w+`)).sort()).toEqual(
    inside.map((row) => `${tag}_name_${row.id}`).sort(),
  );
  expect(asked).not.toContain('birthday');
  const owners = (await api.records(id, 'versions')).map(({ data }) => data.employee_id.id);
  expect(new Set(owners)).toEqual(new Set(inside.map((row) => row.id)));
  await odoo.close();
});

import { DEPARTMENTS, JOB_TITLES, PLACES } from '../kit/fiction.js';
import { nulls, personOf, uuidOf } from '../kit/fields.js';
import type { Fields, Model, Records } from '../kit/records.js';

export const resource = (type: string, attributes: unknown) => ({ type, attributes });

/** A custom attribute. Its key says nothing of what it holds. */
export const IBAN = { key: 'dynamic_21827', label: 'Kontonummer', universal_id: 'iban' };

export function employeeOf(row: Fields, keys: string[]): Fields {
  const attributeOf = (key: string) => ({
    label: key,
    value: row[key] ?? null,
    type: 'standard',
    universal_id: key === IBAN.key ? IBAN.universal_id : key,
    ...(key.endsWith('_salary') && { currency: 'EUR' }),
  });
  return resource('Employee', Object.fromEntries(keys.map((key) => [key, attributeOf(key)])));
}

const briefly = (records: Records, id: unknown) =>
  employeeOf(records.row('employees', id), ['id', 'first_name', 'last_name', 'email']);

/** Every tenth employee has left. The first manages the rest. */
export const MODELS: Record<string, Model> = {
  employees: {
    count: 30,
    seed(seed) {
      const { first, last, email } = personOf(seed);
      const { index, nth } = seed;
      const hasLeft = index % 10 === 9;
      return {
        first_name: first,
        last_name: last,
        email,
        position: nth(JOB_TITLES),
        gender: nth(['female', 'male', 'diverse']),
        status: hasLeft ? 'inactive' : 'active',
        employment_type: 'internal',
        weekly_working_hours: '40',
        hire_date: '2025-03-01T00:00:00+01:00',
        termination_date: hasLeft ? '2026-06-30T00:00:00+02:00' : null,
        fix_salary: 5000,
        fix_salary_interval: 'monthly',
        hourly_salary: 0,
        [IBAN.key]: `DE00 0000 ${1000 + index}`,
        department: resource('Department', { id: 1 + (index % DEPARTMENTS.length), name: nth(DEPARTMENTS) }),
        office: resource('Office', { id: 1 + (index % PLACES.length), name: nth(PLACES).city }),
        cost_centers: [resource('CostCenter', { id: 1, name: 'Operations', percentage: 100 })],
        ...nulls('preferred_name'),
      };
    },
    added(row, records) {
      row.supervisor = briefly(records, records.where('employees', {}, 1)[0]?.id);
    },
  },
  'time-off-types': {
    count: 2,
    seed: ({ nth }) =>
      nth([
        { name: 'Paid vacation', unit: 'day' },
        { name: 'Home office', unit: 'hour' },
      ]),
  },
  'time-offs': {
    count: 3,
    seed: ({ link }) => ({
      employee_id: link('employees').id,
      status: 'approved',
      days_count: 3,
      half_day_start: false,
      half_day_end: false,
      start_date: '2027-02-01T00:00:00+0100',
      end_date: '2027-02-03T00:00:00+0100',
    }),
    view: ({ employee_id, ...row }, records) => ({
      ...row,
      employee: briefly(records, employee_id),
      time_off_type: resource('TimeOffType', { id: records.where('time-off-types', { unit: 'day' })[0]?.id }),
    }),
    owners: { employee_id: 'employees' },
  },
  'absence-periods': {
    count: 1,
    seed: ({ link, index, random }) => ({
      id: uuidOf(index, random),
      employee_id: link('employees').id,
      status: 'pending',
      effective_duration: 90,
      start: '2027-02-07T23:30:00.000Z',
      end: '2027-02-08T01:00:00.000Z',
      timezone: 'Europe/Berlin',
    }),
    view: ({ employee_id, ...row }, records) => ({
      ...row,
      employee: briefly(records, employee_id),
      absence_type: {
        id: '00000000-0000-4000-8000-000000000001',
        time_off_type_id: records.where('time-off-types', { unit: 'hour' })[0]?.id,
      },
    }),
    owners: { employee_id: 'employees' },
  },
  jobs: {
    count: 2,
    seed: ({ nth }) => ({ name: nth(JOB_TITLES), office: nth(PLACES).city, department: nth(DEPARTMENTS) }),
  },
  applications: { count: 0, seed: () => ({}) },
};

export function feedOf(jobs: Fields[]): string {
  const positions = jobs.map(
    ({ id, name, office, department }) => `
  <position>
    <id>${String(id)}</id><name>${String(name)} (m/w/d) &amp; more</name>
    <office>${String(office)}</office><department>${String(department)}</department>
    <jobDescriptions>
      <jobDescription><name>Your tasks</name><value><![CDATA[<p>Plan &amp; ship.</p>]]></value></jobDescription>
      <jobDescription><name>Your profile</name><value><![CDATA[<ul><li>SQL</li></ul>]]></value></jobDescription>
    </jobDescriptions>
    <employmentType>permanent</employmentType><schedule>full-time</schedule><createdAt>2026-05-31T12:14:07+0200</createdAt>
    <salaryInformation><min>60000.00</min><max>90000.00</max><currencyCode>EUR</currencyCode><type>yearly</type></salaryInformation>
  </position>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<workzag-jobs>${positions.join('')}\n</workzag-jobs>`;
}

import { describe, expect, test } from '@jest/globals';
import { mapRow as mapWith } from '../../../connectors/engine/mapping/map-row.js';
import { fields, hris } from '../../../connectors/index.js';
import { mapRow } from '../../../core/unified/columns/map-row.js';
import { completeMapping } from '../../../core/unified/columns/suggest.js';
import { splitName } from '../../../core/values/names.js';

function map(list, row, options = {}) {
  const warnings = [];
  const how = { map: (data, idOf, source) => mapRow({ list, ...options }, data, idOf, source) };
  const source = { id: '1', idOf: (_, id) => id, today: '2027-01-01', warn: (text) => warnings.push(text) };
  const { fields: record, nextChangeOn } = mapWith(how, row, source);
  return { ...record, warnings, nextChangeOn };
}
const employee = (row, options = {}) => map('hris_employees', row, { date_order: 'DMY', ...options });
const job = (row, options = {}) => map('ats_jobs', row, options);
const midnight = (day) => day && `${day}T00:00:00.000Z`;

describe('dates', () => {
  test.each([
    ['date_of_birth', '09/11/58', '1958-11-09'],
    ['date_of_birth', '09.11.58', '1958-11-09'],
    ['date_of_birth', '9 Nov 04', '2004-11-09'],
    ['start_date', '02-JUN-67', '1967-06-02'],
    ['start_date', '15/06/36', '2036-06-15'],
    ['start_date', '15/06/38', '1938-06-15'],
    ['date_of_birth', '15/06/27', '1927-06-15'],
    ['start_date', '02JUN1967', '1967-06-02'],
    ['start_date', '01/02/28', '2028-02-01'],
    ['termination_date', '30/06/31', '2031-06-30'],
    ['date_of_birth', '1991-01-01T00:00:00+09:00', '1991-01-01'],
    ['start_date', '2026-05-01T00:00:00+02:00', '2026-05-01'],
    ['termination_date', '2026-05-01 23:59:59-07:00', '2026-05-01'],
    ['start_date', '/Date(631152000000)/', '1990-01-01'],
    ['start_date', '/Date(631148400000+0100)/', '1990-01-01'],
    ['date_of_birth', '/Date(-86400000+0000)/', '1969-12-31'],
    ['date_of_birth', '0000-02-11', null],
    ...[
      '9999/12/31',
      '31/12/9999',
      '9999-12-31 00:00:00',
      '0001-01-01',
      '0001-01-01T00:00:00Z',
      '4712-12-31',
      '31-DEC-4712',
      '/Date(253402214400000)/',
      '2958465',
      '00.00.0000',
      '01/01/1900',
    ].map((cell) => ['termination_date', cell, null]),
  ])('%s %s is %s', (field, cell, day) => {
    expect(employee({ [field]: cell })).toMatchObject({ [field]: midnight(day), warnings: [] });
  });

  test('a birth that is ahead is left empty, with the remedy', () => {
    expect(employee({ Born: '2158-11-09' })).toMatchObject({
      date_of_birth: null,
      warnings: [expect.stringMatching(/"Born".*future.*mapping.values/)],
    });
  });

  test("a job's publication is an instant", () => {
    expect(job({ Posted: '2026-05-01T00:00:00+02:00' }).opened_at).toBe('2026-04-30T22:00:00.000Z');
  });

  test.each([
    ['midnight', '1991-01-01T00:00:00+09:00', midnight('1991-01-01')],
    ['midnight', '9999-12-31', null],
    ['day', '/Date(631152000000)/', '1990-01-01'],
    ['day', '03/04/2024', null],
    ['time', '0001-01-01T00:00:00Z', null],
    ['time', '/Date(631152000000)/', midnight('1990-01-01')],
    ['time', '2024-03-15 09:30:00', '2024-03-15T09:30:00.000Z'],
    ['time', 'Thu, 09 Dec 2026 08:00:00 EST', '2026-12-09T13:00:00.000Z'],
    ['time', 'soon', null],
    ['flag', 0, false],
    ['flag', 'Yes', true],
    ['flag', 7, null],
  ])("a definition's fields.%s reads %s as %s", (kind, given, value) => {
    expect(fields[kind].parse(given)).toBe(value);
  });
});

test.each([
  ['Tom Baker III', 'Tom', 'Baker'],
  ['Tom Baker, Jr.', 'Tom', 'Baker'],
  ['Diaz, Luis, Sr.', 'Luis', 'Diaz'],
  ['Diaz Jr., Luis', 'Luis', 'Diaz'],
  ['Lena von der Au', 'Lena', 'von der Au'],
  ['Dr. Ana María de la Cruz PhD', 'Ana María', 'de la Cruz'],
  ['Van Morrison', 'Van', 'Morrison'],
  ['Minh Le', 'Minh', 'Le'],
  ['Naomasa Ii', 'Naomasa', 'Ii'],
  ['Cher', 'Cher', null],
  ['Lee, Ann, Sales', null, null],
])('the name %s is %s and %s', (name, first_name, last_name) => {
  expect(splitName(name)).toEqual({ first_name, last_name });
  expect(employee({ Name: name })).toMatchObject({ first_name, last_name, display_full_name: name });
});

describe('pay', () => {
  test.each([
    ['£31,000 - £36,500 per annum', 31_000, 36_500, 'GBP', 'YEAR'],
    ['€19 an hour', 19, 19, 'EUR', 'HOUR'],
    ['70-85k', 70_000, 85_000, null, null],
    ['$70K – $85.5K/yr', 70_000, 85_500, null, 'YEAR'],
    ['900 to 1.2k CHF a week', 900, 1200, 'CHF', 'WEEK'],
    ['3.500 bis 4.200 € brutto pro Monat', 3500, 4200, 'EUR', 'MONTH'],
    ['Up to £40,000 p.a. + benefits', null, 40_000, 'GBP', 'YEAR'],
    ['CA$25.50+ hourly', 25.5, null, 'CAD', 'HOUR'],
  ])("a job's %s", (Salary, salary_amount_from, salary_amount_to, salary_currency, salary_period) => {
    expect(job({ Salary })).toMatchObject({
      salary_amount_from,
      salary_amount_to,
      salary_currency,
      salary_period,
      warnings: [],
    });
  });

  test.each(['Competitive', '£30,000 - €40,000', '85-70k-90k', '2024-03'])('%s is left empty', (Salary) => {
    expect(job({ Salary })).toMatchObject({
      salary_amount: null,
      salary_amount_from: null,
      warnings: [expect.any(String)],
    });
  });

  test.each([
    [{ Pay: '71000.00 CAD' }, 71_000, 'CAD'],
    [{ Pay: '€4.100,00' }, 4100, 'EUR'],
    [{ Pay: '9200000 JPY' }, 9_200_000, 'JPY'],
    [{ Pay: '$71,000.00' }, 71_000, null],
    [{ Currency: 'chf', Pay: '€4100' }, 4100, 'CHF'],
    [{ Currency: '£', Pay: 4100.125 }, 4100.125, 'GBP'],
  ])("an employee's %j", (row, pay_rate, pay_currency) => {
    expect(employee(row)).toMatchObject({ employments: [{ pay_rate, pay_currency }], warnings: [] });
  });
});

describe('statuses', () => {
  test.each([
    ['Voluntarily Terminated', 'INACTIVE'],
    ['TERMINATED_INVOLUNTARY', 'INACTIVE'],
    ['Active - Paid Leave', 'LEAVE'],
    ['Pending Termination', 'Pending Termination'],
    ['Not terminated', 'Not terminated'],
  ])('%s is %s, in a file and in a definition', (Status, word) => {
    expect([
      employee({ Status }).employment_status,
      hris.employmentStatus(Status, null, { isAhead: () => false }),
    ]).toEqual([word, word]);
  });

  test('someone active is pending until they start', () => {
    expect(employee({ Status: 'Active', Hired: '2027-04-01' })).toMatchObject({
      employment_status: 'PENDING',
      nextChangeOn: '2027-04-01',
    });
  });

  test('a yes-or-no "terminated" is a status, by its header and as it is suggested', () => {
    const rows = [{ terminated: true }, { terminated: 'No' }];
    const suggested = completeMapping({ list: 'hris_employees' }, rows);
    expect(suggested.fields).toEqual({ employment_status: 'terminated' });
    for (const options of [{}, suggested])
      expect(rows.map((row) => employee(row, options))).toMatchObject([
        { employment_status: 'INACTIVE', termination_date: null, warnings: [] },
        { employment_status: 'ACTIVE', warnings: [] },
      ]);
  });

  test.each([
    [{ remote: false, hybrid: true }, 'HYBRID'],
    [{ remote: false }, null],
    [{ isRemote: 'yes' }, 'REMOTE'],
    [{ workplaceType: 'on-site' }, 'ON_SITE'],
  ])('a job with %j is %s', (row, remote_work_status) => {
    expect(job(row)).toMatchObject({ remote_work_status, warnings: [] });
  });

  test('a job is open only if its feed has no status', () => {
    const onlyTitle = { fields: { name: 'title' } };
    const jobs = [
      job({ title: 'Cook' }, onlyTitle),
      job({ status: '' }),
      job({ title: 'Cook', status: 'Filled' }, onlyTitle),
    ];
    expect(jobs.map(({ status }) => status)).toEqual(['OPEN', null, null]);
  });
});

test('headers of well-known sources are suggested', () => {
  expect(employee({ 'Date of Termination': '2020-01-31', 'Contact Email': 'a@example.com' })).toMatchObject({
    termination_date: midnight('2020-01-31'),
    work_email: 'a@example.com',
  });
  expect(
    job({ text: 'Cook', descriptionHtml: '<p>Salt</p>', locations: { location: [{ city: 'Oslo' }] } }),
  ).toMatchObject({
    name: 'Cook',
    description: '<p>Salt</p>',
    location: { city: 'Oslo' },
  });
  const jobDescription = [
    { name: 'You', value: '<p>Cook</p>' },
    { name: 'We', value: '<p>Eat</p>' },
  ];
  expect(job({ name: 'Cook', jobDescriptions: { jobDescription } })).toMatchObject({
    name: 'Cook',
    description: '<h3>You</h3><p>Cook</p><h3>We</h3><p>Eat</p>',
  });
});

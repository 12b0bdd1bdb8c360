import { DEPARTMENTS, JOB_TITLES, PLACES } from '../../kit/fiction.js';
import type { Embed, Model } from './model.js';
import { address, atHour, day, EXTENSIONS, NAME, named, NAMED, person, phone, remoteTimes } from './parts.js';

export const employee: Embed = {
  model: 'hris_employees',
  via: 'employee_id',
  pick: `${NAME} display_full_name work_email remote_deleted_at`,
};
export const groups: Embed = { model: 'hris_groups', via: 'group_ids', pick: `${NAMED} type` };
const type: Embed = { model: 'hris_absence_types', via: 'type_id', tracks: 'edits' };
const byName = { name_contains: 'name' };

export const hrisModels = {
  hris_legal_entities: {
    count: 2,
    seed: ({ random, nth }) => ({ name: nth(['Holding GmbH', 'Americas Inc.']), address: address(random) }),
    filters: byName,
  },
  hris_locations: {
    count: PLACES.length,
    seed: ({ random, nth }) => ({
      name: `${nth(PLACES).city} office`,
      address: address(random, nth(PLACES)),
      type: 'OFFICE',
      ...EXTENSIONS,
    }),
    filters: byName,
  },
  hris_groups: {
    ...named(DEPARTMENTS, { type: 'DEPARTMENT', parent_id: null }),
    announcedAs: 'hris_teams',
    filters: { types: 'type', ...byName },
  },
  hris_absence_types: named(['Vacation', 'Sick leave', 'Parental leave'], {
    unit: 'DAYS',
    half_days_supported: true,
    exact_times_supported: false,
  }),
  hris_employee_document_categories: named(['Contracts', 'Payslips', 'Certificates']),
  hris_employees: {
    count: 20,
    seed({ random, index, nth, ids, any }) {
      const { email, ...name } = person(random);
      const fullName = `${name.first_name} ${name.last_name}`;
      return {
        ...name,
        display_full_name: fullName,
        employee_number: `E${1001 + index}`,
        nationality: random.pick(['German', 'Portuguese', 'Canadian']),
        job_title: nth(JOB_TITLES),
        work_email: email,
        personal_email: email.replace('.com', '.org'),
        mobile_phone_number: phone(random),
        // No real number starts with 000.
        ssn: `000-${random.int(10, 99)}-${random.int(1000, 9999)}`,
        tax_id: `TX${random.int(10_000_000, 99_999_999)}`,
        gender: random.pick(['FEMALE', 'MALE', 'NON_BINARY', 'NOT_SPECIFIED']),
        ethnicity: null,
        marital_status: random.pick(['SINGLE', 'MARRIED']),
        employment_status: index % 10 === 9 ? 'LEAVE' : 'ACTIVE',
        employment_type: 'FULL_TIME',
        weekly_hours: 40,
        avatar: null,
        work_location_id: any('hris_locations'),
        legal_entity_id: any('hris_legal_entities'),
        manager_id: ids('hris_employees')[Math.floor((index - 1) / 5)] ?? null,
        home_address: address(random),
        bank_accounts: [
          {
            iban: `DE00${random.int(1e8, 1e9 - 1)}${random.int(1e8, 1e9 - 1)}`,
            bic: 'EXMPDEFF',
            account_number: null,
            holder_name: fullName,
            bank_name: 'Example Bank',
            domestic_bank_routing: null,
          },
        ],
        date_of_birth: day(-random.int(8000, 20_000)),
        start_date: day(-random.int(0, 2000)),
        termination_date: null,
        remote_created_at: day(0),
        ...EXTENSIONS,
        group_ids: random.sample(ids('hris_groups'), 1),
      };
    },
    embeds: {
      employments: { model: 'hris_employments', back: 'employee_id', tracks: 'edits' },
      time_off_balances: { model: 'hris_time_off_balances', back: 'employee_id', tracks: 'edits' },
      work_location: { model: 'hris_locations', via: 'work_location_id', tracks: 'edits' },
      manager: {
        model: 'hris_employees',
        via: 'manager_id',
        pick: `${NAME} display_full_name employee_number work_email employment_status termination_date`,
        tracks: 'edits',
      },
      groups: { ...groups, tracks: 'membership', join: 'hris_join_employees_teams' },
      teams: groups,
      legal_entity: {
        model: 'hris_legal_entities',
        via: 'legal_entity_id',
        pick: `${NAMED} address`,
        tracks: 'edits',
      },
    },
    filters: {
      employment_statuses: 'employment_status',
      employment_status: 'employment_status',
      group_ids: 'groups.id',
      legal_entity_ids: 'legal_entity_id',
      work_location_ids: 'work_location_id',
      work_emails: 'work_email',
      personal_emails: 'personal_email',
      custom_fields: 'custom_fields',
    },
  },
  hris_employments: {
    count: 20,
    seed: ({ random, each, field }) => ({
      employee_id: each('hris_employees'),
      job_title: field('hris_employees', each('hris_employees'), 'job_title'),
      pay_rate: random.int(48, 110) * 1000,
      pay_currency: 'EUR',
      pay_period: 'YEAR',
      pay_frequency: 'MONTHLY',
      effective_date: day(0),
      employment_type: 'FULL_TIME',
      ...EXTENSIONS,
    }),
  },
  hris_time_off_balances: {
    count: 10,
    seed: ({ random, each, any }) => ({
      employee_id: each('hris_employees'),
      type_id: any('hris_absence_types'),
      balance: random.int(4, 40) / 2,
      balance_unit: 'DAYS',
      used: random.int(0, 10),
      used_unit: 'DAYS',
    }),
    embeds: { type },
    filters: { employee_id: 'employee_id' },
  },
  hris_absences: {
    count: 8,
    seed: ({ random, index, nth, each, any }) => ({
      employee_id: each('hris_employees'),
      approver_id: any('hris_employees'),
      start_date: day(index * 7).slice(0, 10),
      end_date: day(index * 7 + 2).slice(0, 10),
      start_time: null,
      end_time: null,
      start_half_day: false,
      end_half_day: false,
      amount: 3,
      unit: 'DAYS',
      status: nth(['APPROVED', 'APPROVED', 'REQUESTED']),
      employee_note: null,
      type_id: any('hris_absence_types'),
      ...remoteTimes(random),
    }),
    embeds: { type },
    filters: {
      date_from: 'end_date',
      date_until: 'start_date',
      type_ids: 'type_id',
      employee_id: 'employee_id',
    },
  },
  hris_timesheets: {
    count: 6,
    seed: ({ index, each }) => ({
      employee_id: each('hris_employees'),
      started_at: atHour(index, 9),
      ended_at: atHour(index, 18),
      timezone: '+01:00',
      payable_hours: 8,
      unpaid_break_minutes: 60,
      breaks: [{ started_at: atHour(index, 12), ended_at: atHour(index, 13), paid: false }],
      approval_status: 'APPROVED',
      approved_at: day(index + 2),
      comment: null,
      ...EXTENSIONS,
    }),
    filters: {
      employee_id: 'employee_id',
      started_before: 'started_at',
      started_after: 'started_at',
      ended_before: 'ended_at',
      ended_after: 'ended_at',
    },
  },
} satisfies Record<string, Model>;

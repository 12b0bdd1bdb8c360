import { z } from 'zod';
import {
  address,
  anything,
  customFields,
  day,
  extensions,
  flag,
  maybe,
  named,
  nameParts,
  number,
  oneOf,
  record,
  ref,
  remoteTimes,
  several,
  text,
  time,
  usually,
} from './fields.js';

const unit = oneOf('HOURS', 'DAYS');
const groupType = oneOf('DEPARTMENT', 'TEAM', 'COST_CENTER');
const employmentStatus = usually('ACTIVE', 'PENDING', 'INACTIVE', 'LEAVE');
const employmentType = usually(
  'FULL_TIME',
  'PART_TIME',
  'CONTRACT',
  'INTERNSHIP',
  'FREELANCE',
  'WORKING_STUDENT',
  'APPRENTICESHIP',
  'TRAINING',
);
const money = maybe(z.object({ currency: z.string(), value: z.number() }));
const totals = maybe(z.object({ gross_pay: money, net_pay: money, paid_amount: money }));
const groupRef = named.extend({ type: groupType });

export const colleague = z.object({ ...ref, ...nameParts, display_full_name: text, work_email: text });

export const label = z.object({ ...record, name: text });
export const group = label.extend({ type: groupType, parent_id: text });
export const location = label.extend({ address, type: text });
export const legalEntity = label.extend({ address });

export const employment = z.object({
  ...record,
  employee_id: text,
  job_title: text,
  employment_type: employmentType,
  pay_rate: number,
  pay_currency: text,
  pay_period: usually(
    'HOUR',
    'DAY',
    'WEEK',
    'TWO_WEEKS',
    'HALF_MONTH',
    'MONTH',
    'TWO_MONTHS',
    'QUARTER',
    'HALF_YEAR',
    'YEAR',
  ),
  pay_frequency: usually(
    'DAILY',
    'WEEKLY',
    'BIWEEKLY',
    'SEMIMONTHLY',
    'MONTHLY',
    'QUARTERLY',
    'SEMIANNUALLY',
    'ANNUALLY',
    'PRO_RATA',
  ),
  effective_date: time,
  ...extensions,
});

export const absenceType = label.extend({
  unit,
  half_days_supported: flag,
  exact_times_supported: flag,
  ...customFields,
});

const balance = z.object({
  ...record,
  employee_id: text,
  type_id: text,
  balance: number,
  balance_unit: unit,
  used: number,
  used_unit: unit,
});
export const timeOffBalance = balance.extend({ type: maybe(absenceType) });

export const employee = z.object({
  ...record,
  ...colleague.shape,
  employee_number: text,
  job_title: text,
  employment_status: employmentStatus,
  employment_type: employmentType,
  weekly_hours: number,
  start_date: time,
  termination_date: time,
  personal_email: text,
  mobile_phone_number: text,
  date_of_birth: time,
  nationality: text,
  gender: usually('MALE', 'FEMALE', 'NON_BINARY', 'NOT_SPECIFIED'),
  ethnicity: text,
  marital_status: text,
  home_address: address,
  ssn: text,
  tax_id: text,
  bank_accounts: maybe(
    z.array(
      z.looseObject({ iban: text, bic: text, account_number: text, holder_name: text, bank_name: text }),
    ),
  ),
  avatar: text,
  manager_id: text,
  manager: maybe(
    colleague.extend({ employee_number: text, employment_status: employmentStatus, termination_date: time }),
  ),
  work_location_id: text,
  work_location: maybe(location),
  legal_entity_id: text,
  legal_entity: maybe(named.extend({ address })),
  groups: several(groupRef),
  teams: several(groupRef).describe('The former name of groups'),
  employments: several(employment),
  time_off_balances: several(balance),
  remote_created_at: time,
  ...extensions,
});

export const absence = z.object({
  ...record,
  employee_id: text,
  status: usually('REQUESTED', 'APPROVED', 'DECLINED', 'CANCELLED', 'DELETED'),
  start_date: day,
  end_date: day,
  start_half_day: flag,
  end_half_day: flag,
  start_time: text,
  end_time: text,
  amount: number,
  unit,
  employee_note: text,
  type_id: text,
  type: maybe(absenceType),
  ...remoteTimes,
});

export const timesheet = z.object({
  ...record,
  employee_id: text,
  started_at: time,
  ended_at: time,
  timezone: text,
  payable_hours: number,
  unpaid_break_minutes: number,
  breaks: maybe(z.array(z.object({ started_at: time, ended_at: time, paid: flag }))),
  approval_status: text,
  approved_at: time,
  comment: text,
  ...customFields,
});

export const reviewCycle = label.extend({ review_period_start_date: time });

export const review = z.object({
  ...record,
  type: oneOf('MANAGER', 'DIRECT_REPORT', 'PEER', 'SELF'),
  summary_comment: text,
  summary_rating: anything,
  reviewee: maybe(colleague),
  reviewer: maybe(colleague),
  review_cycle: maybe(reviewCycle),
});

export const staffingEntity = label.extend({
  model_type: oneOf('JOB', 'POSITION', 'REQUISITION'),
  description: text,
  status: oneOf('OPEN_LIMITED', 'OPEN_UNLIMITED', 'PENDING', 'FROZEN', 'FILLED', 'CLOSED'),
  employment_types: maybe(z.array(z.object({ remote_label: text, unified_type: employmentType }))),
  number_of_openings: number,
  parent_id: text,
  remote_url: text,
  locations: several(named.extend({ type: text })),
  legal_entities: several(named),
  groups: several(groupRef),
  skills: several(z.looseObject({ skill_id: z.string() })),
  ...remoteTimes,
  ...extensions,
});

export const skill = label.extend({
  proficiency_scale_id: text,
  proficiency_scale: anything,
  remote_created_at: time,
  ...extensions,
});

export const skillRating = z.object({
  ...record,
  employee_id: text,
  skill_id: text,
  proficiency: anything,
  rating_source: text,
  rating_provider_id: text,
  employee: maybe(colleague),
  skill: maybe(named),
  rating_provider: maybe(named),
  ...extensions,
});

const period = { start_date: day, end_date: day, legal_entity_id: text };
export const payRun = z.object({ ...record, ...period, totals });

export const payslip = z.object({
  ...record,
  totals,
  employee: maybe(colleague),
  pay_run: maybe(z.object({ ...ref, ...period })),
  line_items: several(named.extend({ amount: money })),
});

export const payGroup = label.extend({ members: several(z.object(ref)) });

import { z } from 'zod';
import { headerTextSchema, httpUrlSchema } from '../../../core/schemas.js';
import type { ProviderApi } from '../../engine/api.js';
import * as f from '../../engine/fields.js';
import { isSameSite } from '../../engine/posting-urls.js';
import { defineProvider } from '../../engine/provider.js';
import { call, diagnose, type Domain } from './calls.js';
import { modelOf, type Table } from './listing.js';
import { unifiedAts } from './unified-ats.js';
import { unifiedHris } from './unified-hris.js';
import { unifiedLms } from './unified-lms.js';
import { ODOO_WRITES } from './writes.js';

/** Addresses and learners are contacts. The rest of the customer's address book is none of our business. */
async function referredToBy(api: ProviderApi, field: string, ...models: string[]): Promise<Domain> {
  const ids = [];
  for (const model of models) {
    const groups = call(model, 'formatted_read_group', { domain: [[field, '!=', false]], groupby: [field] });
    const found = await api.jsonIfFound(
      groups,
      z.array(z.object({ [field]: z.tuple([z.number()], z.unknown()) })),
    );
    ids.push(...(found ?? []).map((group) => group[field]?.[0]));
  }
  return [['id', 'in', ids]];
}

const ofEmployee = { field: 'employee_id.id', model: 'employees' };

const TABLES: Record<string, Table> = {
  addresses: {
    model: 'res.partner',
    fields: 'street street2 zip city state_id country_code',
    domain: (api) => referredToBy(api, 'address_id', 'hr.work.location', 'hr.job'),
  },
  departments: { model: 'hr.department', fields: 'name active parent_id', changedAs: ['hris_groups'] },
  work_locations: {
    model: 'hr.work.location',
    fields: 'name active location_type address_id',
    changedAs: ['hris_locations'],
  },
  versions: {
    model: 'hr.version',
    fields: 'employee_id active date_version job_title employee_type contract_type_id wage currency_id',
    belongsTo: ofEmployee,
    changedAs: ['hris_employments'],
  },
  employees: {
    model: 'hr.employee',
    fields: `name active work_email private_email mobile_phone birthday sex marital country_id job_title employee_type
      contract_type_id contract_date_start contract_date_end departure_date wage currency_id company_id department_id
      parent_id work_location_id private_street private_street2 private_zip private_city private_state_id private_country_id`,
    takesExtraFields: true,
    copies: { wage: 'versions.wage', currency_id: 'versions.currency_id' },
    changedAs: ['hris_employees'],
  },
  leave_types: {
    model: 'hr.leave.type',
    fields: 'name active request_unit',
    changedAs: ['hris_absence_types'],
  },
  leaves: {
    model: 'hr.leave',
    fields: `employee_id holiday_status_id state notes number_of_days number_of_hours request_date_from request_date_to
      request_date_from_period request_date_to_period request_unit_half request_unit_hours request_hour_from request_hour_to`,
    isIncremental: true,
    belongsTo: ofEmployee,
    changedAs: ['hris_absences'],
  },

  stages: {
    model: 'hr.recruitment.stage',
    fields: 'name sequence hired_stage',
    changedAs: ['ats_application_stages'],
  },
  refuse_reasons: {
    model: 'hr.applicant.refuse.reason',
    fields: 'name active',
    changedAs: ['ats_rejection_reasons'],
  },
  tags: { model: 'hr.applicant.category', fields: 'name', changedAs: ['ats_tags'] },
  jobs: {
    model: 'hr.job',
    fields:
      'name active is_published published_date full_url description website_description department_id contract_type_id address_id',
    changedAs: ['ats_jobs'],
  },
  applicants: {
    model: 'hr.applicant',
    fields: `partner_name email_from partner_phone linkedin_profile active job_id stage_id source_id categ_ids
      refuse_reason_id refuse_date`,
    isIncremental: true,
    setFields: ['categ_ids'],
    changedAs: ['ats_candidates', 'ats_applications'],
  },

  learners: {
    model: 'res.partner',
    fields: 'name email active',
    domain: (api) => referredToBy(api, 'partner_id', 'slide.channel.partner'),
    changedAs: ['lms_users'],
  },
  courses: {
    model: 'slide.channel',
    fields: 'name active is_published description website_absolute_url',
    changedAs: ['lms_courses'],
  },
  enrollments: {
    model: 'slide.channel.partner',
    fields: 'channel_id partner_id active member_status completion',
    isIncremental: true,
    belongsTo: { field: 'partner_id.id', model: 'learners' },
    changedAs: ['lms_course_progressions'],
  },
};

export const odoo = defineProvider({
  name: 'odoo',
  title: 'Odoo',
  connect: {
    asks: ['base_url', 'database', 'api_key'],
    steps: [
      'Sign in as a user who may see the data that is listed here.',
      'Open your Preferences, then Security, and add an API key.',
    ],
  },
  sensitiveFields: [
    'wage',
    'birthday',
    'sex',
    'marital',
    'private_email',
    'private_street',
    'private_street2',
    'private_zip',
    'private_city',
  ],
  credentials: z.strictObject({
    api_key: headerTextSchema("Give an API key, from the user's Preferences, under Security"),
  }),
  settings: z.strictObject({
    base_url: httpUrlSchema.describe('Such as https://acme.odoo.com'),
    database: headerTextSchema('Give its name, or leave it out')
      .optional()
      .describe('Where one address serves several'),
    extra_fields: f.extraFieldNames('ssnid'),
  }),
  defaultSchedule: { every: '1h' },

  // The address of any of Odoo's pages will do.
  baseUrl: (settings) => new URL(settings.base_url).origin,
  headers: ({ credentials, settings }) => ({
    authorization: `bearer ${credentials.api_key}`,
    ...(settings.database && { 'x-odoo-database': settings.database }),
  }),
  diagnose,

  pagesCannotShift: 'Each page asks for the ids after the last one',
  models: Object.fromEntries(Object.entries(TABLES).map(([name, table]) => [name, modelOf(table)])),
  async listFields({ api }) {
    const fields = await api.json(
      call('hr.employee', 'fields_get', { attributes: ['string', 'type'] }),
      z.record(z.string(), z.object({ string: f.text, type: f.text })),
    );
    return Object.entries(fields).flatMap(([key, { string: label, type }]) =>
      type === 'binary' ? [] : { key, label, list: 'hris_employees', isCustom: key.startsWith('x_') },
    );
  },
  unified: { version: 3, scope: f.extraFieldsScope, lists: { ...unifiedHris, ...unifiedAts, ...unifiedLms } },
  writes: ODOO_WRITES,
  postingUrls: {
    pattern: /\/jobs\/(?:apply\/|detail\/)?(?:[^/?]*-)?(\d+)\/?(?:\?|$)/,
    // Not by the job's own URL: a customer's server could claim any page, and be sent another employer's candidates.
    takes: ({ url, settings }) => isSameSite(url, settings.base_url),
  },
});

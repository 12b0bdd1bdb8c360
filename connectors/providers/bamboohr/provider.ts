import { z } from 'zod';
import { headerTextSchema, httpUrlSchema, subdomainHelp, subdomainSchema } from '../../../core/schemas.js';
import type { ApiRequest } from '../../engine/api.js';
import { badResponse } from '../../engine/errors.js';
import * as f from '../../engine/fields.js';
import { inOnePage } from '../../engine/paging.js';
import { isSameSite } from '../../engine/posting-urls.js';
import { defineProvider, webhookSecretSchema, type Model } from '../../engine/provider.js';
import { messageIn, refusalIn } from '../../engine/responses.js';
import { basicAuth } from '../../http/headers.js';
import { employees, extraFields, listFields } from './employees.js';
import { unifiedBambooHr } from './unified.js';
import { bambooHrWebhooks } from './webhooks.js';
import { BAMBOOHR_WRITES } from './writes.js';

const HOST = 'bamboohr.com';

const rows = z.array(z.unknown());

/** Most lists have neither pages nor a filter by time. */
function whole(changedAs: string, request: ApiRequest, schema: z.ZodType<unknown[]> = rows): Model {
  return { changedAs: [changedAs], fetchPage: inOnePage(({ api }) => api.json(request, schema)) };
}

const ofEmployee = { field: 'employeeId', model: 'employees' };

/** A table's rows change with their employee. */
const table = (name: string): Model => ({
  ...whole('hris_employments', { path: `/employees/all/tables/${name}` }),
  tracked: ['employees'],
  belongsTo: ofEmployee,
});

/** Departments and divisions are the options of two list fields. */
const groupsSchema = z
  .array(z.object({ alias: f.text, options: f.list(z.looseObject({ id: f.id })) }))
  .transform((lists) =>
    lists
      .filter(({ alias }) => alias === 'department' || alias === 'division')
      .flatMap(({ alias, options }) =>
        options.map((option) => ({ ...option, id: `${alias}:${option.id}`, type: alias })),
      ),
  );

const locationsSchema = z.object({ data: rows, meta: z.object({ totalItems: z.number() }) });

const locations: Model = {
  changedAs: ['hris_locations'],
  /** Whether pages count from 0 or from 1 is unclear, so this goes on until it has as many as there are. */
  fetchPage: inOnePage(async ({ api }) => {
    const found = new Map<string | undefined, unknown>();
    for (let page = 0; ; page++) {
      const request = { path: '/hris/org/locations', query: { page, expand: 'state,country' } };
      const { data, meta } = await api.json(request, locationsSchema);
      const before = found.size;
      for (const row of data) found.set(f.ids.parse([row])[0], row);
      if (found.size >= meta.totalItems) return [...found.values()];
      if (found.size === before && page > 1)
        throw badResponse(`BambooHR counted ${meta.totalItems} locations but sent ${found.size}.`);
    }
  }),
};

export const bamboohr = defineProvider({
  name: 'bamboohr',
  title: 'BambooHR',
  connect: {
    asks: ['subdomain', 'api_key'],
    steps: [
      'Sign in as a user who may see the data that is listed here.',
      'Open the menu under your name, then API Keys, and add a key.',
    ],
  },
  sensitiveFields: ['birthDate', 'homeEmail', 'mobilePhone'],
  credentials: z.strictObject({
    api_key: headerTextSchema('Give a BambooHR API key'),
    webhook_secret: webhookSecretSchema,
  }),
  settings: z
    .strictObject({
      subdomain: subdomainSchema(HOST),
      extra_fields: f.extraFieldNames('ssn'),
      base_url: httpUrlSchema.optional(),
    })
    .refine(({ subdomain, base_url }) => subdomain ?? base_url, subdomainHelp(HOST)),
  defaultSchedule: { every: '1h' },

  baseUrl: ({ base_url, subdomain }) =>
    `${base_url?.replace(/(\/api)?(\/v1)?\/*$/, '') ?? `https://${subdomain}.${HOST}`}/api/v1`,
  headers: ({ credentials }) => ({ authorization: basicAuth(credentials.api_key, 'x') }),
  // No limit is published. A 429 holds back every integration of the company.
  rateLimit: { key: () => 'company', read: () => undefined },
  diagnose: ({ status, headers, body }) =>
    refusalIn(
      'BambooHR',
      status,
      headers['x-bamboohr-error-message'] ?? (status >= 400 ? messageIn(body) : undefined),
    ),

  models: {
    groups: whole('hris_groups', { path: '/meta/lists' }, groupsSchema),
    locations,
    compensation: table('compensation'),
    employment_status: table('employmentStatus'),
    extra_fields: extraFields,
    employees,
    time_off_types: whole(
      'hris_absence_types',
      { path: '/meta/time_off/types' },
      z.object({ timeOffTypes: rows }).transform((body) => body.timeOffTypes),
    ),
    // The dates are required. A window that moved would make old absences look deleted.
    time_off_requests: {
      ...whole('hris_absences', {
        path: '/time_off/requests',
        query: { start: '1970-01-01', end: '2099-12-31' },
      }),
      ignoreFields: ['actions'],
      belongsTo: ofEmployee,
      copies: { name: 'employees' },
    },
    // Only a key with access to hiring may list them.
    jobs: {
      ...whole('ats_jobs', { path: '/applicant_tracking/jobs', query: { statusGroups: 'ALL' } }),
      isOptional: true,
    },
  },
  listFields,
  webhooks: bambooHrWebhooks,
  unified: unifiedBambooHr,
  writes: BAMBOOHR_WRITES,
  postingUrls: {
    pattern: /\/careers\/(\d+)(?:[/?]|$)|\/jobs\/view\.php\?(?:.*&)?id=(\d+)/,
    takes: ({ url, postUrl }) => isSameSite(url, postUrl),
  },
});

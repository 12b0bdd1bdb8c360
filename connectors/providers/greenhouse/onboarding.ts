import { z } from 'zod';
import { MINUTE } from '../../../core/duration.js';
import type { Problem } from '../../../core/integrations/problems.js';
import { headerTextSchema, httpUrlSchema } from '../../../core/schemas.js';
import { RETRIES_BY_ITSELF } from '../../engine/errors.js';
import * as f from '../../engine/fields.js';
import { restartingOnRefusal } from '../../engine/paging.js';
import { defineProvider, type PageRequest } from '../../engine/provider.js';
import { windowUntil } from '../../engine/rate-windows.js';
import { tryJson } from '../../engine/responses.js';
import type { HttpResponse } from '../../http/client.js';
import { basicAuth } from '../../http/headers.js';
import { unifiedEmployees } from './onboarding-employees.js';

// A query's complexity is about its fields times its page size, and 2,500 is the documented most.
const FIELDS = [
  ...`id firstName middleName lastName preferredFirstName preferredLastName email personalEmail phoneNumber title
  employmentStatus startDate dateOfTermination dateOfBirth workCountryCode createdAt updatedAt`.split(/\s+/),
  'phoneNumbers { number type }',
  'department { id name }',
  'location { id name }',
  'manager { id }',
  'hrManager { id }',
  'customFieldValues { customField { id name } value }',
  'greenhouseRecruitingData { applicationId }',
];

/** The arguments are written in, since the names of their types are not documented. */
function employeesQuery({ cursor, since, wants, mappedKeys = [] }: PageRequest): string {
  const fields = FIELDS.filter((selection) => {
    const [name = ''] = selection.split(' ');
    return (
      (wants?.(name) ?? true) || name === 'id' || (name === 'customFieldValues' && mappedKeys.length > 0)
    );
  });
  const after = cursor === null ? '' : `, after: ${JSON.stringify(cursor)}`;
  const updated = since === null ? '' : `, updatedAt: { after: "${new Date(since).toISOString()}" }`;
  return `{
    employees(first: 25${after}${updated}) { edges { node { ${fields.join(' ')} } } pageInfo { hasNextPage endCursor } }
    rateLimit { remaining resetAt }
  }`;
}

const pageSchema = z.object({
  data: z.object({
    employees: z.object({
      edges: z.array(z.object({ node: z.unknown() })),
      pageInfo: z.union([
        z
          .object({ hasNextPage: z.literal(true), endCursor: z.string() })
          .transform(({ endCursor }) => endCursor),
        z.object({ hasNextPage: z.literal(false) }).transform(() => null),
      ]),
    }),
  }),
});

const quota = { remaining: f.number, resetAt: f.time };
const outcomeSchema = z.object({
  data: f.object({ rateLimit: f.object(quota) }),
  errors: f.list(z.object({ message: f.text, errorCode: f.text, ...quota })),
});

/** Errors come with HTTP 200, even beside data. Such data may have holes, so it is not used. */
function diagnose({ body }: HttpResponse): Problem | undefined {
  const error = tryJson(body, outcomeSchema)?.errors[0];
  if (!error) return undefined;
  const reason = `Greenhouse Onboarding answered: ${(error.message ?? error.errorCode ?? 'an error').slice(0, 300)}`;
  if (error.errorCode === 'Authentication')
    return {
      kind: 'credentials',
      reason,
      action: 'Update credentials.access_key and credentials.secret_key.',
    };
  if (error.resetAt || error.errorCode === 'RateLimit' || error.errorCode === 'Server')
    return { kind: 'unavailable', reason, action: RETRIES_BY_ITSELF };
  return { kind: 'rejected', reason, action: 'Check the account in Greenhouse Onboarding, then sync again.' };
}

export const greenhouseOnboarding = defineProvider({
  name: 'greenhouse-onboarding',
  title: 'Greenhouse Onboarding',
  connect: {
    steps: [
      'As a Super Admin, open Settings, then API Management.',
      'Create an API key, and copy both its parts.',
    ],
  },
  sensitiveFields: ['dateOfBirth', 'personalEmail', 'phoneNumber', 'phoneNumbers', 'customFieldValues'],
  credentials: z.strictObject({
    access_key: headerTextSchema("Give the API key's Access Key"),
    secret_key: headerTextSchema("Give the API key's Secret Key"),
  }),
  settings: z.strictObject({
    base_url: httpUrlSchema.default('https://onboarding-api.greenhouse.io/graphql'),
  }),
  defaultSchedule: { every: '1h' },

  baseUrl: (settings) => settings.base_url,
  headers: ({ credentials }) => ({
    authorization: basicAuth(credentials.access_key, credentials.secret_key),
  }),
  rateLimit: {
    key: ({ credentials }) => credentials.access_key,
    read(response) {
      const outcome = tryJson(response.body, outcomeSchema);
      const { remaining, resetAt } = outcome?.data?.rateLimit ?? outcome?.errors[0] ?? {};
      return resetAt ? windowUntil(response, remaining ?? 0, Date.parse(resetAt)) : undefined;
    },
  },
  diagnose,

  models: {
    employees: {
      overlapMs: 5 * MINUTE,
      ignoreFields: ['updatedAt'],
      changedAs: ['hris_employees'],
      fetchPage: restartingOnRefusal(async (request) => {
        const { data } = await request.api.json(
          { path: '', json: { query: employeesQuery(request) } },
          pageSchema,
        );
        return { rows: data.employees.edges.map(({ node }) => node), next: data.employees.pageInfo };
      }),
    },
  },
  unified: { version: 2, lists: { hris_employees: unifiedEmployees } },
});

import { z } from 'zod';
import { MINUTE, SECOND } from '../../../core/duration.js';
import { headerTextSchema, httpUrlSchema } from '../../../core/schemas.js';
import { pathOf } from '../../../core/unified/lists.js';
import { restartingOnRefusal } from '../../engine/paging.js';
import { defineProvider, type Model } from '../../engine/provider.js';
import { readJson } from '../../engine/responses.js';
import { numberHeader } from '../../http/headers.js';
import { apply } from './apply.js';
import { diagnoseKombo } from './errors.js';
import { forwardedReads, forwardedWrites } from './forwarded.js';
import { KOMBO_LISTS, type KomboList } from './lists.js';
import { readKomboWebhook, verifyKomboWebhook } from './webhooks.js';

const REGIONS = {
  eu: 'https://api.kombo.dev/v1',
  us: 'https://api.us.kombo.dev/v1',
  ca: 'https://api.ca.kombo.dev/v1',
};

const pageSchema = z.object({
  data: z.object({ results: z.array(z.unknown()), next: z.string().nullable() }),
});

function listModel(name: string, list: KomboList): Model {
  return {
    ...list,
    overlapMs: 2 * MINUTE,
    isTombstone: (row) => row.remote_deleted_at != null,
    ignoreFields: BOOKKEEPING_FIELDS,
    fetchPage: restartingOnRefusal(async ({ api, cursor, since }) => {
      // No other filter: filters are ANDed, so `statuses=OPEN` would hide the very edit that closes a job.
      const query = {
        page_size: 250,
        include_deleted: true,
        updated_after: since && new Date(since).toISOString(),
        cursor,
      };
      const { data } = await api.read({ path: pathOf(name), query }, (response) =>
        readJson('Kombo', response, pageSchema, { recordDepth: 3 }),
      );
      return { rows: data.results, next: data.next || null };
    }),
  };
}

/** Kombo stamps these on every edit. They are mirrored, but would bury the edit itself. */
const BOOKKEEPING_FIELDS = [
  '',
  'applications.',
  'employments.',
  'time_off_balances.',
  'work_location.',
  'type.',
  'review_cycle.',
  'revisions.',
].map((parent) => `${parent}changed_at`);

export const kombo = defineProvider({
  name: 'kombo',
  title: 'Kombo',
  connect: false,
  sharesCredentials: true,
  sensitiveFields: [
    'ssn',
    'tax_id',
    'bank_accounts',
    'date_of_birth',
    'home_address',
    'ethnicity',
    'gender',
    'marital_status',
    'nationality',
    'pay_rate',
    'employments.pay_rate',
  ],
  credentials: z.strictObject({
    api_key: headerTextSchema('Give a Kombo API key here, or set KOMBO_API_KEY'),
    webhook_secret: z.string().min(1).optional(),
  }),
  settings: z.strictObject({
    integration_id: headerTextSchema(
      'Give Kombo\'s id of the integration, such as "personio:CBNMt7dSNCzBdnRTx87dev4E"',
    ),
    region: z
      .string()
      .toLowerCase()
      .pipe(z.enum(['eu', 'us', 'ca']))
      .default('eu'),
    base_url: httpUrlSchema.optional(),
  }),
  environment: {
    credentials: { api_key: 'KOMBO_API_KEY', webhook_secret: 'KOMBO_WEBHOOK_SECRET' },
    settings: { region: 'KOMBO_REGION', base_url: 'KOMBO_BASE_URL' },
  },
  fromShorthand: (text) =>
    /^\w+:[\w-]+$/.test(text) ? { id: text, settings: { integration_id: text } } : undefined,
  toolOf: ({ integration_id: id }) => String(id).split(':')[0],

  baseUrl: ({ base_url, region }) => base_url ?? REGIONS[region],
  headers: ({ credentials, settings }) => ({
    authorization: `Bearer ${credentials.api_key}`,
    'x-integration-id': settings.integration_id,
  }),
  rateLimit: {
    key: ({ credentials }) => credentials.api_key,
    read({ headers }) {
      const [remaining, seconds] = [
        numberHeader(headers, 'ratelimit-remaining'),
        numberHeader(headers, 'ratelimit-reset'),
      ];
      // Kombo does not say which way it rounds the seconds.
      return remaining === undefined || seconds === undefined
        ? undefined
        : { remaining, resetsInMs: (seconds + 1) * SECOND };
    },
  },
  diagnose: diagnoseKombo,

  models: Object.fromEntries(
    Object.entries(KOMBO_LISTS).map(([name, list]) => [name, listModel(name, list)]),
  ),
  // An integration is an ATS, an HRIS or an LMS, and its id does not say which.
  defaultModels: [],
  webhooks: {
    accountId: (settings) => settings.integration_id,
    secret: (credentials) => credentials.webhook_secret,
    verify: verifyKomboWebhook,
    read: readKomboWebhook,
  },
  unified: {
    version: 1,
    lists: Object.fromEntries(Object.keys(KOMBO_LISTS).map((name) => [name, 'verbatim'])),
  },
  writes: { apply, ...forwardedWrites },
  reads: forwardedReads,
});

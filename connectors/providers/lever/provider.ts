import { z } from 'zod';
import { MINUTE, SECOND } from '../../../core/duration.js';
import { headerTextSchema, httpUrlSchema } from '../../../core/schemas.js';
import type { ApiRequest } from '../../engine/api.js';
import * as f from '../../engine/fields.js';
import { inPasses, restartingOnRefusal } from '../../engine/paging.js';
import { defineProvider, type Model, type Page, type PageRequest } from '../../engine/provider.js';
import { fixedRate } from '../../engine/rate-windows.js';
import { basicAuth } from '../../http/headers.js';
import { unifiedLever } from './unified.js';
import { LEVER_WRITES } from './writes.js';

const pageSchema = z.union([
  z.object({ data: z.array(z.unknown()), hasNext: z.literal(true), next: z.string() }),
  z.object({ data: z.array(z.unknown()), hasNext: z.literal(false).optional() }),
]);

async function readPage(
  { api, cursor }: PageRequest,
  path: string,
  query: ApiRequest['query'] = {},
): Promise<Page> {
  const page = await api.json({ path, query: { ...query, limit: 100, offset: cursor } }, pageSchema);
  return { rows: page.data, next: page.hasNext ? page.next : null };
}

/** A list with a feed of its deletions. */
function tracked(path: string, expand?: string): Model {
  const edits = (request: PageRequest) =>
    readPage(request, path, {
      expand,
      updated_at_start: request.since,
      confidentiality: request.settings.include_confidential ? 'all' : null,
    });
  async function deletions(request: PageRequest): Promise<Page> {
    const { rows, next } = await readPage(request, `${path}/deleted`, { deleted_at_start: request.since });
    return {
      rows: [],
      next,
      removed: f
        .list(z.object({ id: f.id }))
        .parse(rows)
        .map(({ id }) => id),
    };
  }
  return {
    overlapMs: 5 * MINUTE,
    ignoreFields: ['updatedAt'],
    fetchPage: restartingOnRefusal((request) =>
      (request.since === null ? edits : inPasses(edits, deletions))(request),
    ),
  };
}

const whole = (path: string): Model => ({
  fetchPage: restartingOnRefusal((request) => readPage(request, path)),
});

export const lever = defineProvider({
  name: 'lever',
  title: 'Lever',
  credentials: z.strictObject({ api_key: headerTextSchema('Give a Lever API key') }),
  settings: z.strictObject({
    include_confidential: f.toggle.describe('Needs a key with access to confidential data'),
    perform_as: z
      .string()
      .min(1)
      .optional()
      .describe("The id of the Lever user whom writes act as. Default: the posting's or opportunity's owner"),
    base_url: httpUrlSchema.default('https://api.lever.co/v1'),
  }),
  defaultSchedule: { every: '1h' },

  baseUrl: (settings) => settings.base_url,
  headers: ({ credentials }) => ({ authorization: basicAuth(credentials.api_key) }),
  rateLimit: { key: ({ credentials }) => credentials.api_key, read: fixedRate(10, SECOND) },

  models: {
    stages: whole('/stages'),
    archive_reasons: whole('/archive_reasons'),
    postings: { ...tracked('/postings'), changedAs: ['ats_jobs'] },
    opportunities: {
      ...tracked('/opportunities', 'applications'),
      setFields: ['tags', 'sources'],
      changedAs: ['ats_candidates', 'ats_applications'],
    },
  },
  unified: unifiedLever,
  writes: LEVER_WRITES,
});

import { z } from 'zod';
import { declaredKeys } from '../../../core/changes/keys.js';
import { SECOND } from '../../../core/duration.js';
import { headerTextSchema, httpUrlSchema } from '../../../core/schemas.js';
import type { ProviderApi } from '../../engine/api.js';
import { badResponse, ProviderError } from '../../engine/errors.js';
import { defineProvider } from '../../engine/provider.js';

const HOSTED = { api: 'https://api.kadoa.com', socket: 'wss://realtime.kadoa.com' };
const PAGE_SIZE = 100;
const MAX_ROWS = 500_000;

const flag = z.boolean().optional().catch(undefined);
const workflowSchema = z.object({
  schema: z.array(z.object({ name: z.string(), isKey: flag, isKeyField: flag })).nullish(),
});
const pageSchema = z.object({
  runId: z.string().nullish(),
  data: z.array(z.unknown()),
  pagination: z.object({ totalCount: z.number().optional(), totalPages: z.number() }),
});
const eventSchema = z.object({ workflowId: z.string().optional() }).catch({});

/** Without `runId` each page would read whichever run is the latest by then. */
async function readLatestRun(api: ProviderApi, path: string): Promise<unknown[]> {
  const first = await api.json({ path, query: { page: 1, limit: PAGE_SIZE } }, pageSchema);
  const { runId, data: rows, pagination } = first;
  if (!runId && rows.length === 0)
    throw new ProviderError({
      kind: 'not_ready',
      reason: 'The Kadoa workflow has no finished run yet.',
      action: 'Run it in Kadoa. Syncline follows.',
    });
  if (pagination.totalPages * rows.length > MAX_ROWS)
    throw new ProviderError({
      kind: 'rejected',
      reason: `The run has more than ${MAX_ROWS} rows.`,
      action: 'Split the workflow in Kadoa.',
    });

  for (let page = 2; page <= pagination.totalPages; page++) {
    const next = await api.json({ path, query: { page, limit: PAGE_SIZE, runId } }, pageSchema);
    if (next.runId !== runId) throw badResponse('Kadoa changed to another run between two pages.');
    if (next.data.length === 0) break;
    rows.push(...next.data);
  }
  if (rows.length < (pagination.totalCount ?? 0))
    throw badResponse(`Kadoa counted ${pagination.totalCount} rows but sent ${rows.length}.`);
  return rows;
}

export const kadoa = defineProvider({
  name: 'kadoa',
  title: 'Kadoa',
  sharesCredentials: true,
  connect: false,
  credentials: z.strictObject({ api_key: headerTextSchema('Give a Kadoa API key') }),
  settings: z.strictObject({
    workflow_id: z.string('Give the id of the workflow in Kadoa').regex(/^[\w-]+$/),
    base_url: httpUrlSchema.transform((url) => url.replace(/(\/v4)?\/*$/, '')).default(HOSTED.api),
    realtime_url: z.url({ protocol: /^(ws|http)s?$/, error: 'Give a whole ws:// or wss:// URL' }).optional(),
  }),
  // Kadoa's stream is best effort.
  defaultSchedule: { every: '1h' },
  fromShorthand: (text) =>
    /^[\w-]+$/.test(text) ? { id: text, settings: { workflow_id: text } } : undefined,

  baseUrl: (settings) => settings.base_url,
  headers: ({ credentials }) => ({ 'x-api-key': credentials.api_key }),
  models: {
    rows: {
      isSnapshot: true,
      async fetchPage({ api, settings }) {
        const path = `/v4/workflows/${settings.workflow_id}`;
        const { schema } = await api.json({ path }, workflowSchema);
        return {
          rows: await readLatestRun(api, `${path}/data`),
          next: null,
          keyFields: declaredKeys(schema ?? []),
        };
      },
    },
  },

  stream: {
    server({ credentials, settings }) {
      // A token from some other server must not go to Kadoa's.
      const socketUrl =
        settings.realtime_url ?? (settings.base_url === HOSTED.api ? HOSTED.socket : undefined);
      if (!socketUrl) return undefined;
      const ackUrl = new URL('/api/v1/events/ack', socketUrl.replace(/^ws/, 'http')).href;
      return { url: settings.base_url, apiKey: credentials.api_key, socketUrl, ackUrl };
    },
    hint({ type, message }, settings) {
      // Kadoa does not say whether `workflow_finished` names its workflow. If not, it may be about any.
      const { workflowId = settings.workflow_id } = eventSchema.parse(message);
      if (workflowId !== settings.workflow_id) return undefined;
      if (type === 'workflow_finished') return { changed: 'unknown' };
      // This one goes out before its data is stored.
      return type === 'workflow_data_change' ? { changed: 'unknown', againInMs: 30 * SECOND } : undefined;
    },
  },
});

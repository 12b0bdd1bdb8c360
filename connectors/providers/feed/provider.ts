import { z } from 'zod';
import { MINUTE, SECOND } from '../../../core/duration.js';
import { InputError } from '../../../core/errors.js';
import { headersSchema, httpUrlSchema } from '../../../core/schemas.js';
import { ProviderError, RETRIES_BY_ITSELF } from '../../engine/errors.js';
import { defineProvider, type Page, type PageRequest } from '../../engine/provider.js';
import { FILE_FORMATS, type ReadOptions } from '../../files/options.js';
import { readRecords, type RecordFile } from '../../files/read-records.js';
import type { HttpResponse } from '../../http/client.js';
import { serverTime } from '../../http/headers.js';

/** A feed is read and matched in memory, on a worker that has other syncs to run. */
const MAX_FEED_BYTES = 64 * 2 ** 20;

const settingsSchema = z.strictObject({
  url: httpUrlSchema,
  base_url: httpUrlSchema.optional().describe("Replaces the URL's origin"),
  records_path: z
    .string()
    .min(1)
    .optional()
    .describe('Where the records are in a JSON document, such as data.results'),
  format: z.enum(FILE_FORMATS).optional(),
  encoding: z.string().min(1).optional(),
  delimiter: z.union([z.literal('tab'), z.string().length(1)], 'Give one character, or "tab"').optional(),
  header_row: z.coerce.number().int().min(1).optional(),
});
type Settings = z.output<typeof settingsSchema>;

/** What one download leaves for the next. */
interface Bookmark {
  conditions?: Record<string, string | undefined>;
  /** Kept, so that an error document with some other list in it is not taken for the feed. */
  recordsPath?: string;
}

function urlOf({ url, base_url: base }: Settings): string {
  const { pathname, search } = new URL(url);
  return base ? new URL(base).origin + pathname + search : url;
}

async function download({ api, settings, bookmark, full }: PageRequest<Settings>): Promise<Page> {
  const last = JSON.parse(bookmark ?? '{}') as Bookmark;
  const conditions = (full ? {} : (last.conditions ?? {})) as Record<string, string>;
  const response = await api.read(
    {
      path: urlOf(settings),
      headers: { accept: '*/*', ...conditions },
      redirects: 'any',
      maxBytes: MAX_FEED_BYTES,
      timeoutMs: 5 * MINUTE,
    },
    (whole) => whole,
  );
  if (response.status === 304 && Object.keys(conditions).length > 0)
    return { rows: [], next: null, partial: true };

  const { records, format, recordsPath, warnings } = readFeed(response, {
    name: 'The feed',
    contentType: `${new URL(settings.url).pathname};${response.headers['content-type']}`,
    recordsPath: settings.records_path ?? last.recordsPath,
    format: settings.format,
    encoding: settings.encoding,
    delimiter: settings.delimiter,
    headerRow: settings.header_row,
  });
  const next: Bookmark = {
    conditions: conditionsFor(response),
    recordsPath: records.length > 0 ? recordsPath : last.recordsPath,
  };
  return { rows: records, next: null, bookmark: JSON.stringify(next), isTable: format === 'csv', warnings };
}

function readFeed({ status, body }: HttpResponse, options: ReadOptions): RecordFile {
  try {
    if (status === 206)
      throw new InputError('The feed came only in part (HTTP 206). Take out any Range header.');
    return readRecords(body, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new ProviderError({ kind: 'bad_response', reason: error.message, action: RETRIES_BY_ITSELF });
  }
}

function conditionsFor({ headers }: HttpResponse): Bookmark['conditions'] {
  const modified = headers['last-modified'];
  // It counts whole seconds, so it cannot tell two versions of the same second apart.
  const isSettled = Date.parse(modified ?? '') + SECOND < (serverTime(headers) ?? 0);
  return { 'if-none-match': headers.etag, 'if-modified-since': isSettled ? modified : undefined };
}

export const feed = defineProvider({
  name: 'feed',
  title: 'The feed',
  credentials: z.strictObject({ headers: headersSchema.optional() }),
  settings: settingsSchema,
  defaultSchedule: { every: '1h' },
  fromShorthand(text) {
    const url = /^https?:/.test(text) ? URL.parse(text) : null;
    if (!url) return undefined;
    const name = /([A-Za-z0-9][\w-]*)(\.\w+)*$/.exec(url.pathname)?.[1];
    return { id: name ?? url.hostname, settings: { url: text } };
  },

  baseUrl: urlOf,
  headers: ({ credentials }) => credentials.headers ?? {},
  models: { rows: { isSnapshot: true, fetchPage: download } },
});

import { z } from 'zod';
import { headersSchema } from '../../../core/schemas.js';
import { mapRow } from '../../../core/unified/columns/map-row.js';
import type { JsonObject } from '../../../core/json.js';
import { restartingOnRefusal } from '../../engine/paging.js';
import { defineProvider } from '../../engine/provider.js';
import { mapping, type Unified, type View } from '../../engine/unified.js';
import { readFeedPage, readUpload } from './read-page.js';
import { settingsSchema, urlOf, type Settings } from './settings.js';

/** Raise it when conversions or suggestions change. */
const MAPPING_VERSION = 2;

function unifiedFor({ mapping: columns }: Settings): Unified | undefined {
  if (!columns) return undefined;
  const fields = Object.values(columns.fields ?? {});
  const rows: View<JsonObject> = {
    model: 'rows',
    schema: z.looseObject({}),
    fields,
    joins: {},
    readsAnyField: true,
  };
  return {
    version: JSON.stringify([MAPPING_VERSION, columns]),
    lists: {
      [columns.list]: mapping(rows, (row, idOf, source) => mapRow(columns, row, idOf, source), { columns }),
    },
  };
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
  models: { rows: { isSnapshot: true, fetchPage: restartingOnRefusal(readFeedPage) } },
  uploads: { areTaken: ({ url }) => url === undefined, read: readUpload },
  unifiedFor,
});

import { z } from 'zod';
import { mapRow } from '../../../core/unified/columns/map-row.js';
import type { JsonObject } from '../../../core/json.js';
import { restartingOnRefusal } from '../../engine/paging.js';
import { defineProvider } from '../../engine/provider.js';
import { mapping, type Unified, type View } from '../../engine/unified.js';
import { makeSshKey, publicSshKey } from '../../sftp/keys.js';
import { readUpload } from './read-file.js';
import { readFeedPage } from './read-page.js';
import { readSftpFile } from './read-sftp.js';
import { credentialsSchema, isSftp, settingsSchema, urlOf, type Settings } from './settings.js';

/** Raise it when conversions or suggestions change. */
const MAPPING_VERSION = 3;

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

const readPage = restartingOnRefusal(readFeedPage);
/** It is large, and few need it. */
const pgp = () => import('../../files/pgp.js');

export const feed = defineProvider({
  name: 'feed',
  title: 'The feed',
  credentials: credentialsSchema,
  settings: settingsSchema,
  defaultSchedule: { every: '1h' },
  fromShorthand(text) {
    const url = /^(https?|sftp):/.test(text) ? URL.parse(text) : null;
    if (!url) return undefined;
    const name = /([A-Za-z0-9][\w-]*)(\.\w+)*$/.exec(url.pathname.replace(/[-_]?\*.*/, ''))?.[1];
    return { id: name ?? url.hostname, settings: { url: text } };
  },

  baseUrl: urlOf,
  headers: ({ credentials }) => credentials.headers ?? {},
  models: {
    rows: {
      isSnapshot: true,
      fetchPage: (request) => (isSftp(request.settings.url) ? readSftpFile : readPage)(request),
    },
  },
  uploads: { areTaken: ({ url }) => url === undefined, read: readUpload },
  keyPairs: {
    ssh: {
      credential: 'private_key',
      make: makeSshKey,
      publicHalf(credentials) {
        const { private_key: key = '', passphrase } = credentialsSchema.parse(credentials);
        return publicSshKey(key, passphrase);
      },
    },
    pgp: {
      credential: 'pgp_private_key',
      make: async () => (await pgp()).makePgpKey(),
      publicHalf: async (credentials) =>
        (await pgp()).publicPgpKey(credentialsSchema.parse(credentials).pgp_private_key ?? ''),
    },
  },
  unifiedFor,
});

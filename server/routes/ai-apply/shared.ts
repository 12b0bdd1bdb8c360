import { z } from 'zod';
import { FULL_SIZE_FILES, MIB, type ApplySettings } from '../../../core/apply/settings.js';
import { commaListSchema } from '../../../core/schemas.js';
import type { Page } from '../../../store/apply/listing.js';
import { pageQuery, paginate, success } from '../../envelope.js';
import { writeHeaders } from '../writes.js';

export const BASE = '/v1/ai-apply';
export const tags = ['AI Apply'];

/** An empty filter is no filter. */
export const listFilter = commaListSchema
  .transform((items) => (items.length > 0 ? items : undefined))
  .optional();

export const listQuery = pageQuery().extend({ ids: listFilter });

/** For lists that hold whole forms. */
export const smallPageSize = z.coerce.number().int().min(1).max(5).default(5);

/** Answers with a page of `read`, which gets the query's filters too. */
export async function listPage<Query extends z.output<typeof listQuery>, Row extends { id: string }>(
  query: Query,
  read: (filter: Query & Page) => Promise<Row[]>,
) {
  const readAfter = (limit: number) => read({ ...query, after: query.cursor, limit });
  return success(await paginate(query.page_size, readAfter, ({ id }) => id));
}

/** The options of a route whose body holds files in base64, which may have its lines wrapped. */
export function takesFiles({ maxFileBytes }: ApplySettings, scope: 'write' | 'qa' = 'write') {
  const fileMib = maxFileBytes / MIB;
  return {
    bodyLimit: (Math.ceil(FULL_SIZE_FILES * fileMib * 1.4) + 1) * MIB,
    config: {
      scope,
      isTraffic: scope === 'write',
      ifTooLarge: `Send files of at most ${fileMib} MiB each, and ${FULL_SIZE_FILES * fileMib} MiB together.`,
    },
  };
}

export const sendHeaders = writeHeaders.pick({ 'idempotency-key': true });

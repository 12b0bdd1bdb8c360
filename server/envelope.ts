import { z } from 'zod';
import { stringifyJson } from '../core/json.js';
import { PAGE_BYTES, type PageRow } from '../store/pages.js';

// Kombo's envelope and paging, which every /v1 route shares.

export function success<T>(data: T): { status: 'success'; data: T } {
  return { status: 'success', data };
}

/** A route's `response` schema. */
export function answers<T extends z.ZodType>(data: T) {
  return { 200: z.object({ status: z.literal('success'), data }) };
}

export function listOf<T extends z.ZodType>(item: T) {
  return z.object({ results: z.array(item), next: z.string().nullable() });
}

const BAD_CURSOR = 'Send the `next` of the previous page of this list, unchanged';

/** `position` is the form of what the list's cursor holds. */
export function pageQuery(position: Pick<RegExp, 'test'> = /^/) {
  return z.object({
    cursor: z
      .string()
      .optional()
      .transform((cursor, context) => {
        if (!cursor) return undefined;
        const after = /^after:(.*)$/s.exec(Buffer.from(cursor, 'base64url').toString())?.[1];
        if (after === undefined || !position.test(after)) context.addIssue(BAD_CURSOR);
        return after;
      }),
    page_size: z.coerce.number().int().min(1).max(250).default(100),
  });
}

export const SEQUENCE_NUMBER = /^\d{1,18}$/;

export function cursorAfter(position: string): string {
  return Buffer.from(`after:${position}`).toString('base64url');
}

/** Reads one row more than a page, so that the last page has no `next`. A page also ends at `PAGE_BYTES`. */
export async function paginate<Row extends object>(
  pageSize: number,
  read: (limit: number) => Promise<(Row & PageRow)[]>,
  positionOf: (row: Row, index: number) => string,
): Promise<{ results: Row[]; next: string | null }> {
  const rows = await read(pageSize + 1);
  const results: Row[] = [];
  let bytes = 0;
  for (const { fillsPage, ...rest } of rows) {
    const row = rest as Row;
    const count = results.push(row);
    // Postgres has measured those that say.
    if (fillsPage === undefined) bytes += Buffer.byteLength(stringifyJson(row));
    if (fillsPage || (count < rows.length && (count === pageSize || bytes >= PAGE_BYTES)))
      return { results, next: cursorAfter(positionOf(row, count - 1)) };
  }
  return { results, next: null };
}

export const flagSchema = z.stringbool({ error: 'Use true or false' });

const TIME_HELP = 'Use an ISO 8601 date or time, such as 2026-01-31 or 2026-01-31T09:30:00Z';

/** A date or a time, as an ISO string with a zone. Without a zone it is UTC. */
export const timeSchema = z
  .union([z.iso.date(), z.iso.datetime({ offset: true, local: true })], TIME_HELP)
  .refine((text) => !text.startsWith('0000'), TIME_HELP)
  .transform((text) => new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text).toISOString());

export const idParams = z.object({ id: z.string() });

/** For a body that may be left out altogether. */
export function optionalBody<T extends z.ZodType>(schema: T) {
  return z.preprocess((body) => body ?? {}, schema);
}

export const UUID = z.regexes.guid;
export const uuidParams = z.object({ id: z.guid('Give the id that was returned when it was created') });

/** The `response` schema of a route that also says what it ignored or left undone. */
export function answersWithWarnings<T extends z.ZodType>(data: T) {
  return { 200: answers(data)[200].extend({ warnings: z.array(z.object({ message: z.string() })) }) };
}

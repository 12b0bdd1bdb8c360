import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { InvalidInput } from './errors.js';
import type { Fields } from './models/model.js';

const flag = z.enum(['true', 'false']).default('false');
const timestamp = z
  .string()
  .regex(/^\d{4}-\d{2}-\d{2}(T\d{2}:\d{2}:\d{2}(\.\d+)?)?Z?$/)
  .transform((text) => new Date(text.replace(/Z?$/, 'Z')))
  .pipe(z.date())
  .transform((date) => date.toISOString());

const commonParameters = z.object({
  cursor: z.string().optional(),
  page_size: z.coerce.number().int().min(1).max(250).default(100),
  updated_after: timestamp.optional(),
  include_deleted: flag,
  ignore_unsupported_filters: flag,
});

export interface ListQuery {
  from: number;
  pageSize: number;
  updatedAfter?: string;
  includeDeleted: boolean;
  ids?: string[];
  /** Unset if the query has no filter on a field. */
  matches?: (record: Fields) => boolean;
  cursorAt(position: number): string;
}

/** Unknown parameters are ignored, so a misspelt filter silently does nothing. */
export function parseQuery(
  query: Record<string, string>,
  listKey: string,
  paths: Record<string, string>,
): ListQuery {
  const { cursor, page_size, ...common } = parse(commonParameters, query);
  const filters = Object.entries({ ids: 'id', remote_ids: 'remote_id', ...paths }).flatMap(([name, path]) => {
    const wanted = query[name];
    return wanted === undefined ? [] : { name, wanted, path: path.split('.'), test: testFor(name, wanted) };
  });
  const listing = [listKey, common, filters.map(({ name, wanted }) => [name, wanted])];
  const scope = createHash('sha256').update(JSON.stringify(listing)).digest('hex').slice(0, 12);
  const matches = (record: Fields) => filters.every(({ path, test }) => valuesAt(record, path).some(test));
  return {
    from: cursor === undefined ? 0 : positionOf(cursor, scope),
    pageSize: page_size,
    updatedAfter: common.updated_after,
    includeDeleted: common.include_deleted === 'true',
    ids: query.ids?.split(','),
    matches: filters.length > 0 ? matches : undefined,
    cursorAt: (position) => cursorAt(position, scope),
  };
}

export function parse<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input);
  if (!result.success) throw new InvalidInput(z.prettifyError(result.error));
  return result.data;
}

/** Always holds `+`, `/` and `=`, so a client that does not URL-encode it fails. */
function cursorAt(position: number, scope: string): string {
  return `+/+/${btoa(scope + String(position).padStart(10, '0'))}`;
}

function positionOf(cursor: string, scope: string): number {
  const position = Number(Buffer.from(cursor.slice(4), 'base64').toString().slice(scope.length));
  if (Number.isInteger(position) && cursor === cursorAt(position, scope)) return position;
  throw new InvalidInput('The cursor is not valid here. URL-encode it, and resend the same filters with it.');
}

function valuesAt(value: unknown, [key, ...rest]: string[]): unknown[] {
  if (Array.isArray(value)) return value.flatMap((item) => valuesAt(item, key ? [key, ...rest] : []));
  if (value == null) return [];
  return key ? valuesAt((value as Fields)[key], rest) : [value];
}

/** A filter's name tells how it compares. */
function testFor(name: string, wanted: string): (value: unknown) => boolean {
  if (name === 'custom_fields') {
    const pairs = Object.entries(parse(z.record(z.string(), z.unknown()), parseJson(wanted)));
    return (value) => pairs.every(([key, expected]) => isDeepStrictEqual((value as Fields)[key], expected));
  }
  if (/_(after|from|before|until)$/.test(name)) {
    const bound = Date.parse(parse(timestamp, wanted));
    const side = /_(after|from)$/.test(name) ? 1 : -1;
    return (value) => (Date.parse(String(value)) - bound) * side >= 0;
  }
  const fold = (value: unknown) => (/name|email/.test(name) ? String(value).toLowerCase() : String(value));
  if (name.endsWith('_contains')) return (value) => fold(value).includes(fold(wanted));
  const isPlural = name.endsWith('s') && !name.endsWith('status');
  const accepted = new Set((isPlural ? wanted.split(',') : [wanted]).map(fold));
  return (value) => accepted.has(fold(value));
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InvalidInput('custom_fields must be a JSON object.');
  }
}

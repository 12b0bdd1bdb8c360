/** OData v2 as SuccessFactors speaks it: its values, queries and errors. */
import { z } from 'zod';
import { batches } from '../../../core/batches.js';
import { MINUTE } from '../../../core/duration.js';
import type { Problem } from '../../../core/integrations/problems.js';
import type { ApiRequest, ProviderApi } from '../../engine/api.js';
import { badResponse, ProviderError, RateLimitWait, RETRIES_BY_ITSELF } from '../../engine/errors.js';
import * as f from '../../engine/fields.js';
import { readJson, refusalIn, tryJson } from '../../engine/responses.js';
import type { HttpResponse } from '../../http/client.js';

export interface Query<Row> {
  entity: string;
  row: z.ZodType<Row>;
  /** Paths such as `emailNav/emailAddress`. What they lead through is expanded. */
  select?: string[];
  parameters?: Record<string, string | number | undefined>;
}

/** Without it, an effective-dated entity shows only today's slice. */
export const ALL_SLICES = { fromDate: '1900-01-01' };
const MOST_ROWS = 1000;
const SNAPSHOT_BLOCK_MS = 30 * MINUTE;

/** `/Date(ms)/` as a day. The open end, 9999-12-31, is null. */
export const day = f.optional(
  z.string().transform((text) => {
    const iso = new Date(Number(/^\/Date\((-?\d+)([+-]\d+)?\)\/$/.exec(text)?.[1])).toJSON() as string | null;
    return iso && !iso.startsWith('9999') ? iso.slice(0, 10) : null;
  }),
);

/** An expanded list. One that is hidden, or was not asked for, is empty. */
export const expanded = <T>(item: z.ZodType<T>) =>
  f.object({ results: f.list(item) }).transform((list) => list?.results ?? []);

/** An expanded picklist option, as its code. */
export const code = f.object({ externalCode: f.text }).transform((option) => option?.externalCode ?? null);

const literal = (text: string) => `'${text.replaceAll("'", "''")}'`;

export function requestFor({ entity, select, parameters }: Query<unknown>): ApiRequest {
  const paths = [...new Set(select)];
  const expand = new Set(paths.flatMap((path) => /^(.+)\//.exec(path)?.[1] ?? []));
  const all = { $format: 'json', $select: paths.join(), $expand: [...expand].join(), ...parameters };
  // By hand, since a form's encoding would write a space as +.
  const query = Object.entries(all).flatMap(([name, value]) =>
    value === undefined || value === '' ? [] : `${name}=${encodeURIComponent(value)}`,
  );
  return { path: `/${entity}?${query.join('&')}` };
}

export async function readRows<Row>(api: ProviderApi, request: ApiRequest, row: z.ZodType<Row>) {
  const schema = z.object({ d: z.object({ results: z.array(row), __next: z.string().nullish() }) });
  try {
    return await api.read({ timeoutMs: 5 * MINUTE, ...request }, (response) => {
      const { results, __next } = readJson('SuccessFactors', response, schema).d;
      return { rows: results, next: __next ?? null, headers: response.headers };
    });
  } catch (error) {
    const isBlocked = error instanceof ProviderError && error.problem.kind === 'rate_limited';
    throw isBlocked ? new RateLimitWait(SNAPSHOT_BLOCK_MS) : error;
  }
}

/** The rows whose key is among `ids`. An answer that would need pages is asked for in halves, so nothing can shift. */
export async function readByIds<Key extends string, Row extends Record<Key, string>>(
  api: ProviderApi,
  query: Query<Row>,
  key: Key,
  ids: string[],
): Promise<Row[]> {
  // `in` has been seen to be ignored on a person's id.
  const takesIn = key === 'userId';
  async function read(some: string[]): Promise<Row[]> {
    const $filter = takesIn
      ? `${key} in ${some.map(literal).join()}`
      : some.map((id) => `${key} eq ${literal(id)}`).join(' or ');
    const request = requestFor({ ...query, parameters: { ...query.parameters, $filter } });
    const { rows, next } = await readRows(api, request, query.row);
    if (rows.some((row) => !some.includes(row[key])))
      throw badResponse(`SuccessFactors ignored a filter on ${query.entity}.`);
    if (!next && rows.length < MOST_ROWS) return rows;
    if (some.length === 1) throw badResponse(`One person has ${MOST_ROWS} or more rows of ${query.entity}.`);
    const half = Math.ceil(some.length / 2);
    return [...(await read(some.slice(0, half))), ...(await read(some.slice(half)))];
  }
  const rows: Row[] = [];
  // The limits keep a URL under 4 KB.
  const limits = {
    count: takesIn ? 100 : 40,
    size: 1200,
    sizeOf: (id: string) => encodeURIComponent(id).length,
  };
  for (const some of batches(new Set(ids), limits)) rows.push(...(await read(some)));
  return rows;
}

const errorSchema = z.object({
  error: z.object({ code: z.string(), message: z.object({ value: z.string() }) }),
});

/** A refused login is plain text. */
export const refusesToken = ({ status, body }: HttpResponse) =>
  status === 401 || (status === 403 && body.includes('[LGN'));

export const ACTION_ON_REFUSAL =
  "In SuccessFactors, check the API key and certificate under Manage OAuth2 Client Applications, the company ID, and that the API user's ID is right and active, then enter them again.";

export function diagnose(response: HttpResponse): Problem | undefined {
  const { status, body } = response;
  if (status < 400) return undefined;
  if (refusesToken(response))
    return { kind: 'credentials', reason: 'SuccessFactors refused the login.', action: ACTION_ON_REFUSAL };
  const error = tryJson(body, errorSchema)?.error;
  const said = error?.message.value.slice(0, 300);
  if (error?.code === 'COE_SNAPSHOT_BAD_REQUEST' && !said?.includes('[SNP]'))
    return {
      kind: 'rate_limited',
      reason: 'SuccessFactors has blocked snapshots.',
      action: RETRIES_BY_ITSELF,
    };
  if (said?.includes('[SNP]')) return lostSnapshot;
  if (error?.code === 'COE_GENERAL_FORBIDDEN')
    return {
      kind: 'rejected',
      reason: `SuccessFactors withholds this from the API user: ${said}`,
      action:
        'In Manage Permission Roles, grant it Employee Central HRIS OData API (read-only) and Employee Central Foundation OData API (read-only).',
    };
  if (error?.code === 'COE_PROPERTY_NOT_FOUND')
    return {
      kind: 'rejected',
      reason: `SuccessFactors lacks a field: ${said}`,
      action: 'Take it out of extra_fields or field_mappings, or leave out what it fills with keep_fields.',
    };
  return refusalIn('SuccessFactors', status, said);
}

export const lostSnapshot: Problem = {
  kind: 'stale_cursor',
  reason: 'SuccessFactors has lost the snapshot that was being read.',
  action: 'Syncline reads the list again from the start, and has deleted nothing.',
};

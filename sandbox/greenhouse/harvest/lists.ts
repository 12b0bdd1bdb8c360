import { z } from 'zod';
import type { Cursors } from '../../kit/cursors.js';
import type { Reply } from '../../kit/index.js';
import { pick } from '../../kit/fields.js';
import type { Fields, Row } from '../../kit/records.js';
import { MODELS, type HarvestData } from './data.js';
import { unprocessable } from './errors.js';

type Query = Record<string, string>;
type Test = (row: Row) => boolean;
export type ListCursors = Cursors<{ model: string; query: Query; from: number }>;

const COMMON = 'ids created_at updated_at';
const time = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);

/** What a list leaves out until a parameter asks for it. */
const DEFAULT_FILTERS: Record<string, Query> = {
  users: { show_service_accounts: 'false' },
  rejection_reasons: { include_defaults: 'false' },
  job_posts: { active: 'true' },
};

const OPERATORS: Record<string, (value: number, bound: number) => boolean> = {
  gte: (value, bound) => value >= bound,
  gt: (value, bound) => value > bound,
  lte: (value, bound) => value <= bound,
  lt: (value, bound) => value < bound,
};

/** Filters that do not just compare the field of their name. */
const SPECIAL: Record<string, (row: Row, wanted: string, data: HarvestData) => boolean> = {
  show_service_accounts: (row, wanted) => wanted === 'true' || !!row.primary_email,
  include_defaults: (row, wanted) => wanted === 'true' || !row.built_in,
  current_only: (row, wanted) => wanted !== 'true' || row.status !== 'Deprecated',
  live: (row, wanted) => (row.live ?? row.status === 'live') === (wanted === 'true'),
  tag: (row, wanted) => [row.tags].flat().includes(wanted),
  office_id: (row, wanted) => [row.office_ids].flat().includes(Number(wanted)),
  email: (row, wanted) =>
    ((row.email_addresses ?? []) as Fields[]).some(
      ({ value }) => String(value).toLowerCase() === wanted.toLowerCase(),
    ),
  custom_field_option_id(row, wanted, data) {
    const option = data.find('custom_field_options', wanted);
    const key = String(data.find('custom_fields', option?.custom_field_id)?.name_key);
    return !!option && [(row.custom_fields as Fields | null)?.[key]].flat().includes(option.name);
  },
  custom_field_key: (row, wanted, data) =>
    data.find('custom_fields', row.custom_field_id)?.name_key === wanted,
};

export function serveList(
  data: HarvestData,
  cursors: ListCursors,
  url: string,
  model: string,
  sent: Query,
): Reply {
  const { query, from } = resume(cursors, model, sent);
  const { per_page = '100', fields, ...filters } = { ...DEFAULT_FILTERS[model], ...query };
  const size = Number(per_page);
  if (!Number.isInteger(size) || size < 1 || size > 500)
    throw unprocessable({ per_page: 'must be between 1 and 500' });
  const tests = Object.entries(filters).map(([name, wanted]) => testFor(data, model, name, wanted));

  const where = (row: Row) => tests.every((test) => test(row));
  const { rows, next } = data.page(model, { from, size, newestFirst: true, where });
  const views = rows.map((row) => data.view(model, row));
  const body = fields ? views.map((row) => pick(row, fields.replaceAll(',', ' '))) : views;
  if (next === undefined) return { status: 200, body };
  const cursor = encodeURIComponent(cursors.issue({ model, query, from: next }));
  return { status: 200, body, headers: { link: `<${url}/${model}?cursor=${cursor}>; rel="next"` } };
}

function resume(cursors: ListCursors, model: string, sent: Query): { query: Query; from?: number } {
  if (sent.cursor === undefined) return { query: sent };
  if (Object.keys(sent).length > 1)
    throw unprocessable('When passing a cursor, do not include other query params.');
  const listing = cursors.read(sent.cursor);
  if (listing?.model !== model) throw unprocessable({ cursor: 'is invalid or has expired' });
  return listing;
}

function testFor(data: HarvestData, model: string, name: string, wanted: string): Test {
  if (!`${COMMON} ${MODELS[model]?.filters ?? ''}`.trim().split(/\s+/).includes(name))
    throw unprocessable({ [name]: 'is not a parameter of this endpoint' });
  const special = SPECIAL[name];
  if (special) return (row) => special(row, wanted, data);
  if (/_(at|on)$/.test(name)) return windowTest(name, wanted);
  if (name.endsWith('ids')) {
    const ids = wanted.split(',');
    if (ids.length > 50 || ids.includes('')) throw unprocessable({ [name]: 'must hold 1 to 50 ids' });
    return (row) => [row[name] ?? row[name.slice(0, -1)]].flat().some((id) => ids.includes(String(id)));
  }
  if (model === 'applications' && name === 'status') {
    if (!['active', 'rejected', 'hired', 'converted'].includes(wanted))
      throw unprocessable({ status: 'must be one of: active, rejected, hired, converted' });
    return (row) => row.status === (wanted === 'active' ? 'in_process' : wanted);
  }
  return (row) => String(row[name]) === wanted;
}

/** `gte|<time>`, or two such bounds joined by a pipe. */
function windowTest(name: string, wanted: string): Test {
  const parts = wanted.split('|');
  const bounds: ((value: number) => boolean)[] = [];
  while (parts.length > 0) {
    const [operator = '', text = ''] = parts.splice(0, 2);
    const compare = OPERATORS[operator];
    if (!compare || !time.safeParse(text).success)
      throw unprocessable({ [name]: 'must be an operator (gte, gt, lte, lt), a pipe and an ISO 8601 time' });
    const bound = Date.parse(text);
    bounds.push((value) => compare(value, bound));
  }
  return (row) => bounds.every((within) => within(Date.parse(String(row[name]))));
}

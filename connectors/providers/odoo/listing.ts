import { z } from 'zod';
import { MINUTE } from '../../../core/duration.js';
import type { ProviderApi } from '../../engine/api.js';
import { ProviderError } from '../../engine/errors.js';
import { extraFieldsFor } from '../../engine/fields.js';
import type { Model, Page, PageRequest } from '../../engine/provider.js';
import { readJson, tryJson } from '../../engine/responses.js';
import { call, diagnose, errorSchema, odooTime, search, type Domain } from './calls.js';

export type Settings = { extra_fields: string[] };

export interface Table extends Pick<Model, 'changedAs' | 'setFields' | 'belongsTo' | 'copies'> {
  model: string;
  /** Separated by spaces. Unasked, Odoo would send every field, identity numbers among them. */
  fields: string;
  takesExtraFields?: boolean;
  domain?(api: ProviderApi): Promise<Domain>;
  /** It is large, and each edit moves its `write_date`. An employee's does not, so the other tables are read whole. */
  isIncremental?: boolean;
}

const PAGE_SIZE = 200;
/** `write_date` is when the edit's transaction began. */
const OVERLAP_MS = 15 * MINUTE;

const typesSchema = z.record(z.string(), z.object({ type: z.string() }));
type Types = z.output<typeof typesSchema>;

/** Those of the fields that the key's user may read, or undefined if the model's app is not installed. */
function readTypes(api: ProviderApi, model: string, allfields: string[]): Promise<Types | undefined> {
  return api.read(
    { ...call(model, 'fields_get', { allfields, attributes: ['type'] }), expects: [404] },
    (response) => {
      const problem = diagnose(response);
      if (!problem) return readJson('Odoo', response, typesSchema);
      if (tryJson(response.body, errorSchema)?.message.includes(model)) return undefined;
      throw new ProviderError(problem);
    },
  );
}

/** Odoo writes null as `false`, a reference as `[id, name]`, and a UTC time without its zone. */
function plain(value: unknown, type: string | undefined): unknown {
  if (value === false && type !== 'boolean') return null;
  if (type === 'many2one' && Array.isArray(value))
    return { id: value[0] as unknown, name: value[1] as unknown };
  return type === 'datetime' && typeof value === 'string' ? `${value.replace(' ', 'T')}Z` : value;
}

interface Census {
  at: number;
  highestId: number;
  count: number;
}

const countUpTo = (api: ProviderApi, model: string, highestId: number) =>
  api.json(call(model, 'search_count', { domain: [['id', '<=', highestId]] }), z.number());

/** A deleted row just goes. So a listing is incremental only if as many of the old rows are left as there were. */
async function plan(
  model: string,
  { api, bookmark, full }: PageRequest<Settings>,
): Promise<{ since?: number; bookmark: string }> {
  const highestId = Number((await search(api, model, [], { order: 'id desc', limit: 1 }))[0] ?? 0);
  const census: Census = { at: api.clock, highestId, count: await countUpTo(api, model, highestId) };
  const last = bookmark && !full ? (JSON.parse(bookmark) as Census) : undefined;
  const isWhole = !last || (await countUpTo(api, model, last.highestId)) !== last.count;
  return { since: isWhole ? undefined : last.at - OVERLAP_MS, bookmark: JSON.stringify(census) };
}

interface Cursor {
  after?: number;
  since?: number;
  bookmark?: string;
}

async function readPage(table: Table, request: PageRequest<Settings>): Promise<Page> {
  const { api, wants } = request;
  const { model } = table;
  const extra = table.takesExtraFields ? extraFieldsFor(request) : [];
  const usual = [
    'id',
    'create_date',
    'write_date',
    ...table.fields.split(/\s+/).filter((field) => wants?.(field) ?? true),
  ];
  const wanted = [...new Set([...usual, ...extra])];
  const types = await readTypes(api, model, wanted);
  if (!types)
    return {
      rows: [],
      next: null,
      partial: true,
      warnings: [`Odoo has no ${model}. Install its app, or stop syncing the model.`],
    };

  const cursor: Cursor = request.cursor
    ? (JSON.parse(request.cursor) as Cursor)
    : table.isIncremental
      ? await plan(model, request)
      : {};
  const domain: Domain = [['id', '>', cursor.after ?? 0], ...((await table.domain?.(api)) ?? [])];
  if (cursor.since) domain.push(['write_date', '>=', odooTime(cursor.since)]);
  const hidden = wanted.filter((field) => !types[field]);
  const fields = wanted.filter((field) => types[field]);
  const rows = await api.json(
    call(model, 'search_read', { domain, fields, order: 'id', limit: PAGE_SIZE }),
    z.array(z.looseObject({ id: z.number() })),
  );
  const pick = (row: Record<string, unknown>, names: string[]) =>
    Object.fromEntries(names.map((name) => [name, plain(row[name] ?? null, types[name]?.type)]));
  return {
    rows: rows.map((row) => ({
      ...pick(row, usual),
      ...(extra.length > 0 && { extra_fields: pick(row, extra) }),
    })),
    next: rows.length < PAGE_SIZE ? null : JSON.stringify({ ...cursor, after: rows.at(-1)?.id }),
    partial: cursor.since !== undefined,
    bookmark: cursor.bookmark,
    warnings:
      hidden.length > 0
        ? [`Odoo does not show ${hidden.join(', ')} of ${model} to this key's user, so they are null.`]
        : [],
  };
}

export function modelOf(table: Table): Model<Settings> {
  const { changedAs, setFields, belongsTo, copies } = table;
  return {
    changedAs,
    setFields,
    belongsTo,
    copies,
    ignoreFields: ['write_date'],
    fetchPage: (request) => readPage(table, request),
  };
}

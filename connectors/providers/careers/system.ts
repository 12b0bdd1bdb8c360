import { z } from 'zod';
import type { Json } from '../../../core/json.js';
import type { MappingSource } from '../../../core/unified/records.js';
import * as f from '../../engine/fields.js';
import { mapping, view, type Unified } from '../../engine/unified.js';
import { publicJob, type JobFields } from './job.js';
import type { Visit } from './visit.js';

/** Raise it when a system's mapping changes. */
const MAPPING_VERSION = 1;

export type Row = Record<string, unknown>;

/** Where a board is. `base_url` is set where its name does not tell. */
export interface BoardAddress {
  board: string;
  base_url?: string;
}

/** One page of a board's list. */
export interface List {
  /** Each has its job's id as `id`. */
  rows: Row[];
  /** Handed to the call for the next page. */
  next?: Json;
  /** Why the list may lack jobs. Nothing is removed then. */
  doubt?: string;
  /** It took several documents, so one's `ETag` does not speak for it. */
  isComposite?: boolean;
  /** An empty list may be a misreading, and not the board's own word. */
  isGuess?: boolean;
  /** Overrides the default that only a list of several pages can shift. */
  canShift?: boolean;
  /** Handed to `details`. */
  addresses?: string[];
  /** Handed to the next sync, as `Visit.note`. */
  note?: string;
}

/**
 * `gone` if there is no job, whatever the list says. `withheld` if the list has it, but nothing more is to be had.
 * `blank` if its page shows no job and does not say why: that adds none, and removes none.
 */
type Details = Row | 'gone' | 'withheld' | 'blank';

export interface System {
  title: string;
  /** The board that an address of its list, of a posting or of its widget names. It makes no request. */
  locate?(url: URL): BoardAddress | undefined;
  /** For boards on the employer's own domain: matches the address of a script or a style that only they load. */
  assets?: RegExp;
  /** The default for `base_url`. */
  baseUrl?(board: string): string;
  list(visit: Visit, cursor: Json | undefined): Promise<List>;
  /** For a list that lacks part of a job. */
  details?(visit: Visit, row: Row & { id: string }, addresses: string[]): Promise<Details>;
  /** Whether a row needs `details`. Default: each does. */
  lacksDetails?(row: Row): boolean;
  /** The fields that are stored. Others, such as "Posted Yesterday", never become a change. */
  stored: string[];
  unified: Unified;
}

interface Definition<Shape extends z.ZodRawShape> extends Omit<System, 'stored' | 'unified'> {
  fields: Shape;
  job(row: z.output<z.ZodObject<Shape>>, source: MappingSource): JobFields;
}

export function defineSystem<Shape extends z.ZodRawShape>(definition: Definition<Shape>): System {
  const jobs = view('jobs', { ...definition.fields, id: f.id });
  const toJob = (row: unknown, source: MappingSource) =>
    publicJob((row as { id: string }).id, definition.job(row as z.output<z.ZodObject<Shape>>, source));
  return {
    ...definition,
    stored: jobs.fields,
    unified: {
      version: `${definition.title} ${MAPPING_VERSION}`,
      lists: { ats_jobs: mapping(jobs, (row, _idOf, source) => toJob(row, source)) },
    },
  };
}

export const rowSchema = z.record(z.string(), z.unknown());
/** An item that is no object stays as a row without an id, which makes the engine doubt the list. */
export const rowsSchema = z.array(rowSchema.catch({}));

/** For a list that has a job once for each location: one row for each, with every row's `field` gathered. */
export function mergeRepeats(rows: Row[], idField: string, field: string): Row[] {
  const merged = new Map<unknown, Row>();
  for (const row of rows) {
    const id = row[idField];
    const before = merged.get(id)?.[field] ?? [];
    merged.set(id, { ...row, id, [field]: [before, row[field] ?? []].flat() });
  }
  return [...merged.values()];
}

import { z } from 'zod';

/** Why unified records are built. */
export const CAUSES = [
  'provider',
  'date',
  'first_load',
  'mapping',
  'settings',
  'erasure',
  'recovery',
] as const;
export type Cause = (typeof CAUSES)[number];

/** Only these are facts about the world, and so reported as changes. */
export function isFact(cause: Cause): boolean {
  return cause === 'provider' || cause === 'date';
}

/** While such work is owed, an edit's changes could not be told from its effects, so nothing is fetched. */
export function blocksFetching(cause: Cause): boolean {
  return !isFact(cause) && cause !== 'first_load';
}

interface BaseTask {
  cause: Cause;
  /** The model whose records are indexed, or that the unified records are made of. */
  model: string;
  /** How many records it has been through. */
  done?: number;
}

/** Goes through all of a model's records: to index the ids by which they refer to others, or to build its lists. */
export interface ScanTask extends BaseTask {
  kind: 'index' | 'scan';
  after: string;
  /** How many of those done are not deleted. */
  live?: number;
}

/** Builds the records of a list that show these records, which are found by following `path` from the list's view. */
export interface RecordsTask extends BaseTask {
  kind: 'records';
  list: string;
  /** Names of joins. Empty if `ids` are of the list's own model. */
  path: string[];
  ids: string[];
  /** Of the records that refer to the first of `ids`, the last that is done. */
  after?: string;
  /** The models that have been asked for, because the records refer to something that the mirror lacks. */
  asked?: string[];
}

/** Deletes the lists that no mapping makes any longer. */
export interface DropTask extends BaseTask {
  kind: 'drop';
}

export type Task = ScanTask | RecordsTask | DropTask;

/** What is owed, in short. */
export interface Backlog {
  tasks: number;
  causes: Cause[];
  /** The oldest task that waits for no fetch. */
  next: Pick<Task, 'cause' | 'model' | 'done'> | null;
}

export const NO_BACKLOG: Backlog = { tasks: 0, causes: [], next: null };

export const projectionProgressSchema = z.object({
  tasks: z.int().describe('How many pieces of work are owed'),
  cause: z.enum(CAUSES).describe('Only provider and date are reported as changes'),
  model: z.string().nullable().describe('Null while all of the work waits for a fetch'),
  records_done: z.int().describe('By the piece that is under way'),
});
export type ProjectionProgress = z.infer<typeof projectionProgressSchema>;

export function projectionProgressOf({ tasks, causes, next }: Backlog): ProjectionProgress | null {
  const cause = next?.cause ?? causes[0];
  return cause ? { tasks, cause, model: next?.model ?? null, records_done: next?.done ?? 0 } : null;
}

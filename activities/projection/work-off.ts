/** Works off what is owed, a batch at a time. Each batch commits with its task's progress, so a crash loses nothing. */
import { listsMadeOf, mappingsOf } from '../../connectors/engine/unified.js';
import { aboutIntegration } from '../../core/events.js';
import type { MirrorReader } from '../../core/projection/mirror.js';
import type { DropTask, RecordsTask, ScanTask, Task } from '../../core/projection/tasks.js';
import { readAhead } from '../../core/read-ahead.js';
import type { Database, Transaction } from '../../store/database.js';
import { appendEvent } from '../../store/events/events.js';
import { findNextTask, insertTasks, saveProjectionState, updateTask } from '../../store/sync/projections.js';
import { listRecords } from '../../store/sync/records.js';
import { noteProgress } from '../../store/sync/runs.js';
import { storedMirror } from '../../store/sync/stored-mirror.js';
import { deleteUnified, listStoredLists } from '../../store/sync/unified.js';
import type { SyncAttempt } from '../sync/model-sync.js';
import { build, type Built } from './build.js';
import { climb } from './fan-out.js';
import { fetchFirst, waitsFor } from './fetch-first.js';
import { indexReferences } from './project-edits.js';
import { RECORDS_PER_BATCH } from './projection.js';
import { saveBuilt } from './save.js';

/** Batches shrink while they take longer than this to read and build, as those of large records do. */
const BATCH_MS = 250;
const SMALLEST_BATCH = 10;

interface Batch {
  built?: Built[];
  /** Whatever else the batch writes. */
  write?(tx: Transaction): Promise<unknown>;
  /** What is left of the task. */
  rest: Task | null;
}

/** Returns when nothing can be done without a fetch, or after the batch in which `shouldStop` became true. */
export async function workOff(attempt: SyncAttempt, shouldStop: () => boolean): Promise<void> {
  const { integration, projection, run } = attempt;
  do {
    const next = await attempt.read((db) => findNextTask(db, integration));
    if (!next) return;
    const { seq, task } = next;
    for await (const ready of readAhead(batchesOf(attempt, task, shouldStop), () => true))
      for (const batch of ready) {
        await attempt.commit(async (tx) => {
          const warnings: string[] = [];
          for (const built of batch.built ?? []) {
            warnings.push(...(await saveBuilt(tx, projection, built, run.id)));
            await fetchFirst(tx, projection, built, task.kind === 'records' ? task.asked : []);
          }
          await batch.write?.(tx);
          await updateTask(tx, integration.id, seq, batch.rest);
          await noteProgress(tx, run.id, warnings);
        });
        attempt.report({ projecting: task.model, cause: task.cause, done: batch.rest?.done });
      }
  } while (!shouldStop());
}

async function* batchesOf(
  attempt: SyncAttempt,
  first: Task,
  shouldStop: () => boolean,
): AsyncGenerator<Batch> {
  const mirror = storedMirror(attempt.db, attempt.integration.id);
  let size = RECORDS_PER_BATCH;
  for (let rest: Task | null = first; rest;) {
    attempt.signal.throwIfAborted();
    const task: Task = rest;
    const batch: Batch = await attempt.read(async (db) => {
      const startedAt = performance.now();
      const batch = await readBatch(db, mirror, attempt, task, size);
      const fitting = Math.round((size * BATCH_MS) / (performance.now() - startedAt));
      size = Math.max(SMALLEST_BATCH, Math.min(RECORDS_PER_BATCH, fitting));
      return batch;
    });
    yield batch;
    rest = shouldStop() ? null : batch.rest;
  }
}

function readBatch(
  db: Database,
  mirror: MirrorReader,
  attempt: SyncAttempt,
  task: Task,
  size: number,
): Promise<Batch> {
  if (task.kind === 'drop') return dropSome(db, attempt, task);
  return task.kind === 'records'
    ? buildSome(db, mirror, attempt, task, size)
    : scanSome(db, mirror, attempt, task, size);
}

async function buildSome(
  db: Database,
  mirror: MirrorReader,
  { projection, run }: SyncAttempt,
  task: RecordsTask,
  size: number,
): Promise<Batch> {
  const { id } = projection.integration;
  const list = mappingsOf(projection.unified).find(([name]) => name === task.list);
  if (!list) return { rest: null };
  const left = { ...task, ids: task.ids.slice(size), done: (task.done ?? 0) + size };
  const { found, rest } =
    task.path.length > 0
      ? await climb(db, id, list[1].view, task, size)
      : { found: { ...task, ids: task.ids.slice(0, size) }, rest: left.ids.length > 0 ? left : null };
  if (found.ids.length === 0) return { rest };
  if (found.path.length > 0) return { write: (tx) => insertTasks(tx, id, [found]), rest };

  const sources = await mirror.read(task.model, found.ids);
  const order = { list, sources, cause: task.cause, waitsFor: waitsFor(projection, run, task) };
  return { built: [await build(db, mirror, projection, order)], rest };
}

async function scanSome(
  db: Database,
  mirror: MirrorReader,
  attempt: SyncAttempt,
  task: ScanTask,
  size: number,
): Promise<Batch> {
  const { projection, run } = attempt;
  const { model, cause, after } = task;
  const key = { integrationId: projection.integration.id, model };
  const sources = await listRecords(db, key, { after, limit: size, includeDeleted: true });
  const live = (task.live ?? 0) + sources.filter(({ deleted_at }) => deleted_at === null).length;
  const last = sources[size - 1];
  const rest = last ? { ...task, after: last.id, done: (task.done ?? 0) + size, live } : null;
  if (task.kind === 'index') return { write: (tx) => indexReferences(tx, projection, model, sources), rest };

  const built: Built[] = [];
  for (const list of listsMadeOf(projection.unified, model)) {
    const waits = cause === 'provider' ? waitsFor(projection, run, task) : undefined;
    built.push(await build(db, mirror, projection, { list, sources, cause, waitsFor: waits }));
  }
  return {
    built,
    rest,
    write: !rest && cause === 'first_load' ? (tx) => serve(tx, attempt, model, live) : undefined,
  };
}

/** `model_loaded` waits for this, so that whoever hears of it can read the lists. */
async function serve(
  tx: Transaction,
  { projection, run }: SyncAttempt,
  model: string,
  added: number,
): Promise<void> {
  const { integration, state } = projection;
  const entry = state.models[model];
  if (!entry) return;
  entry.isServed = true;
  await saveProjectionState(tx, integration.id, state);
  await appendEvent(tx, 'model_loaded', { ...aboutIntegration(integration), runId: run.id, model, added });
}

async function dropSome(
  db: Database,
  { projection: { integration, unified } }: SyncAttempt,
  task: DropTask,
): Promise<Batch> {
  const model = (await listStoredLists(db, integration.id)).find((list) => !unified?.lists[list]);
  if (!model) return { rest: null };
  return { write: (tx) => deleteUnified(tx, { integrationId: integration.id, model }), rest: task };
}

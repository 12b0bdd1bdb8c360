import { unifiedOf } from '../../../connectors/engine/provider.js';
import { listsMadeOf, mappingsOf, modelsBehind } from '../../../connectors/engine/unified.js';
import { aboutIntegration } from '../../../core/events.js';
import type { ModelState } from '../../../core/integrations/integration.js';
import type { Run } from '../../../core/integrations/runs.js';
import { readAhead } from '../../../core/read-ahead.js';
import type { Database, Transaction } from '../../../store/database.js';
import { appendEvent } from '../../../store/events/events.js';
import { saveModelStates } from '../../../store/sync/model-states.js';
import { digestOf, listRecords, type StoredRecord } from '../../../store/sync/records.js';
import { addToRun } from '../../../store/sync/runs.js';
import { deleteUnified, listStoredLists } from '../../../store/sync/unified.js';
import type { SyncAttempt } from '../model-sync.js';
import { build, RECORDS_PER_BUILD, saveBuilt, type Built, type Mirror } from './build.js';
import { firstBuildsDue, postponeFirstBuilds } from './first-build.js';
import { remembering, storedMirror } from './joins.js';
import { indexReferences } from './update.js';

/** Joins follow the index of references, so every model is indexed before any list is mapped. */
type Pass = 'indexed' | 'mapped';

/** Some of a model's records, and in the second pass what is built of them. */
interface Batch {
  state: ModelState;
  records: StoredRecord[];
  built: Built[];
  /** Null at the model's end. */
  resumeAfter: string | null;
}

/**
 * Builds the unified lists from the mirror, after a change to the mappings, to the models that they can join or to
 * the fields that are omitted. All of them come before any fetch, which would otherwise report a new mapping's
 * effects as changes. With `run`, it also does each first build whose models that run no longer has to load.
 * Returns the models' states, or undefined if it yielded first; the next call goes on from there.
 */
export async function remapIfOutdated(
  attempt: SyncAttempt,
  states: ModelState[],
  run?: Run,
): Promise<ModelState[] | undefined> {
  const { integration } = attempt;
  const provider = attempt.deps.catalog.find(integration.provider);
  const unified = unifiedOf(provider, integration.config.settings);
  const mirror = { integration, unified };
  const used = new Set(mappingsOf(unified).flatMap(([list]) => modelsBehind(unified, list)));
  const { models, omit_fields: omitted } = integration.config;
  const inputs = digestOf(
    JSON.stringify([unified?.version, models.filter((model) => used.has(model)).sort(), omitted]),
  );

  if (provider?.unifiedFor && states.some(({ mapped }) => mapped && mapped.inputs !== inputs))
    states = await dropOtherLists(attempt, states, Object.keys(unified?.lists ?? {}));
  states = await postponeFirstBuilds(attempt, mirror, states, inputs);
  const firstBuilds = run ? firstBuildsDue(mirror, states, run) : [];

  for (const pass of ['indexed', 'mapped'] as const) {
    const resumeAfter = (state: ModelState) =>
      state[pass]?.inputs === inputs ? state[pass].resumeAfter : '';
    const isDue = (state: ModelState) =>
      pass === 'mapped' && state.firstBuild
        ? firstBuilds.includes(state.model)
        : used.has(state.model) && resumeAfter(state) !== null;
    const due = new Map(states.filter(isDue).map((state) => [state, resumeAfter(state) ?? '']));
    for await (const ready of readAhead(readBatches(attempt, mirror, pass, due), () => true)) {
      const advanced = await attempt.commit((tx) =>
        saveBatches(attempt, tx, mirror, { pass, inputs }, ready.flat()),
      );
      states = states.map((state) => advanced.get(state.model) ?? state);
    }
    if (states.some(isDue)) return undefined;
  }
  return states;
}

/** Yields what one transaction is to save. Small models share one. `due` has the id after which each goes on. */
async function* readBatches(
  attempt: SyncAttempt,
  mirror: Mirror,
  pass: Pass,
  due: Map<ModelState, string>,
): AsyncGenerator<Batch[]> {
  const ready: Batch[] = [];
  for (const [state, start] of due) {
    let after: string | null = start;
    while (after !== null && !attempt.shouldYield()) {
      const from: string = after;
      const batch = await attempt.read((db) => readBatch(db, mirror, pass, state, from));
      ready.push(batch);
      after = batch.resumeAfter;
      if (ready.flatMap(({ records }) => records).length >= RECORDS_PER_BUILD) yield ready.splice(0);
    }
  }
  if (ready.length > 0) yield ready;
}

async function readBatch(
  db: Database,
  mirror: Mirror,
  pass: Pass,
  state: ModelState,
  after: string,
): Promise<Batch> {
  const lists = pass === 'mapped' ? listsMadeOf(mirror.unified, state.model) : [];
  const key = { integrationId: mirror.integration.id, model: state.model };
  const query = { after, limit: RECORDS_PER_BUILD, includeDeleted: true };
  const records = pass === 'indexed' || lists.length > 0 ? await listRecords(db, key, query) : [];
  const stored = remembering(storedMirror(db, mirror.integration));
  const built: Built[] = [];
  for (const list of lists) built.push(await build(stored, mirror, list, records));
  return { state, records, built, resumeAfter: records[RECORDS_PER_BUILD - 1]?.id ?? null };
}

/** Returns the new states, by model. */
async function saveBatches(
  { integration, runId }: SyncAttempt,
  tx: Transaction,
  mirror: Mirror,
  { pass, inputs }: { pass: Pass; inputs: string },
  batches: Batch[],
): Promise<Map<string, ModelState>> {
  const advanced = new Map<string, ModelState>();
  for (const { state, records, built, resumeAfter } of batches) {
    const { model, firstBuild } = state;
    if (pass === 'indexed' && records.length > 0) await indexReferences(tx, mirror, model, records);
    for (const list of built) await saveBuilt(tx, mirror, list, { isLikelyNew: Boolean(firstBuild) });
    const isBuilt = pass === 'mapped' && resumeAfter === null;
    if (isBuilt && firstBuild?.added !== undefined)
      await appendEvent(tx, 'model_loaded', {
        ...aboutIntegration(integration),
        runId,
        model,
        added: firstBuild.added,
      });
    advanced.set(model, {
      ...state,
      [pass]: { inputs, resumeAfter },
      firstBuild: isBuilt ? undefined : firstBuild,
    });
  }
  const warnings = batches.flatMap(({ built }) => built.flatMap((list) => list.warnings));
  // This also shows that the run is making progress.
  await addToRun(tx, runId, { warnings });
  await saveModelStates(tx, integration.id, [...advanced.values()]);
  return advanced;
}

/** The settings may have mapped the records to another list before. */
async function dropOtherLists(
  { db, integration, commit }: SyncAttempt,
  states: ModelState[],
  kept: string[],
): Promise<ModelState[]> {
  const others = (await listStoredLists(db, integration.id)).filter((list) => !kept.includes(list));
  for (const model of others) {
    const deleteSome = () => commit((tx) => deleteUnified(tx, { integrationId: integration.id, model }));
    while ((await deleteSome()).length > 0);
  }
  const unmapped = states.map((state) => ({ ...state, mapped: undefined }));
  await commit((tx) => saveModelStates(tx, integration.id, unmapped));
  return unmapped;
}

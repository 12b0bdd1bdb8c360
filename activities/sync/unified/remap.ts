import { unifiedOf } from '../../../connectors/engine/provider.js';
import { mappingsOf, modelsBehind } from '../../../connectors/engine/unified.js';
import type { ModelState } from '../../../core/integrations/integration.js';
import type { Transaction } from '../../../store/database.js';
import { saveModelStates } from '../../../store/sync/model-states.js';
import { digestOf, listRecords } from '../../../store/sync/records.js';
import { addToRun } from '../../../store/sync/runs.js';
import { deleteUnified, listStoredLists } from '../../../store/sync/unified.js';
import type { SyncAttempt } from '../model-sync.js';
import { indexReferences, rebuild, type Mirror } from './update.js';

const RECORDS_PER_TRANSACTION = 500;

/**
 * Rebuilds the unified lists from the mirror, after a change to the mappings, to the models that they can join or to
 * the fields that are omitted. All of them come before any fetch, which would otherwise report a new mapping's
 * effects as changes. Returns the models' states, or undefined if it yielded first; the next call goes on from there.
 */
export async function remapIfOutdated(
  attempt: SyncAttempt,
  states: ModelState[],
): Promise<ModelState[] | undefined> {
  const { integration } = attempt;
  const provider = attempt.deps.catalog.find(integration.provider);
  const unified = unifiedOf(provider, integration.config.settings);
  const used = new Set(mappingsOf(unified).flatMap(([list]) => modelsBehind(unified, list)));
  const { models, omit_fields: omitted } = integration.config;
  const inputs = digestOf(
    JSON.stringify([unified?.version, models.filter((model) => used.has(model)).sort(), omitted]),
  );

  if (provider?.unifiedFor && states.some(({ mapped }) => mapped && mapped.inputs !== inputs))
    states = await dropOtherLists(attempt, states, Object.keys(unified?.lists ?? {}));

  // Joins follow the index, so every model is indexed before any list is built.
  for (const pass of ['indexed', 'mapped'] as const) {
    const resumeAfter = (state: ModelState) =>
      state[pass]?.inputs === inputs ? state[pass].resumeAfter : '';
    const isOutdated = (state: ModelState) => used.has(state.model) && resumeAfter(state) !== null;
    while (states.some(isOutdated)) {
      if (attempt.shouldYield()) return undefined;
      const before = states;
      states = await attempt.commit(async (tx) => {
        const advanced = new Map<string, ModelState>();
        for (const state of before.filter(isOutdated)) {
          const last = await redo(
            attempt,
            tx,
            { integration, unified },
            pass,
            state.model,
            resumeAfter(state) ?? '',
          );
          advanced.set(state.model, { ...state, [pass]: { inputs, resumeAfter: last } });
          if (last !== null) break;
        }
        await saveModelStates(tx, integration.id, [...advanced.values()]);
        return before.map((state) => advanced.get(state.model) ?? state);
      });
    }
  }
  return states;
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

/** Returns the last id that it has done, or null at the model's end. */
async function redo(
  { runId }: SyncAttempt,
  tx: Transaction,
  mirror: Mirror,
  pass: 'indexed' | 'mapped',
  model: string,
  after: string,
): Promise<string | null> {
  const lists = mappingsOf(mirror.unified).filter(([, { view }]) => view.model === model);
  if (pass === 'mapped' && lists.length === 0) return null;
  const key = { integrationId: mirror.integration.id, model };
  const records = await listRecords(tx, key, { after, limit: RECORDS_PER_TRANSACTION, includeDeleted: true });
  if (records.length === 0) return null;

  const ids = records.map(({ id }) => id);
  const warnings: string[] = [];
  if (pass === 'indexed') await indexReferences(tx, mirror, model, records);
  else for (const list of lists) warnings.push(...(await rebuild(tx, mirror, list, ids)).warnings);
  await addToRun(tx, runId, { warnings });
  return ids.at(-1) ?? null;
}

import type { Integration, ModelState } from '../../core/integrations/integration.js';
import type { Hint, Selection } from '../../core/integrations/requests.js';
import type { Transaction } from '../../store/database.js';
import type { ModelKey } from '../../store/sync/model-states.js';
import { findIdsByField, findLiveIds } from '../../store/sync/records.js';
import { stageTombstones } from '../../store/sync/removals.js';
import { addToRun } from '../../store/sync/runs.js';
import { identifyByKey } from './identify-rows.js';
import type { ModelSync } from './model-sync.js';
import { applyExclusions } from './screen-rows.js';
import { writeRecords } from './write-records.js';

// Records that a webhook or a feed of deletions names by id.

const IDS_PER_REQUEST = 50;

/** Stages the removals that hints name, for the deletion guard to judge, and notes what to read again. */
export async function noteNamedRecords(
  tx: Transaction,
  { id: integrationId }: Integration,
  models: readonly ModelState[],
  hints: readonly Hint[],
): Promise<ModelState[]> {
  const removed = hints.flatMap((hint) => hint.removed ?? []);
  const reread = hints.flatMap((hint) => hint.reread ?? []);
  const noted: ModelState[] = [];
  for (const state of models) {
    const key = { integrationId, model: state.model };
    await stage(tx, key, removed);
    const ids = await findLive(tx, key, reread);
    noted.push(
      ids.length > 0 ? { ...state, reread: [...new Set([...(state.reread ?? []), ...ids])] } : state,
    );
  }
  return noted;
}

export function stageRemoved({ key }: ModelSync, tx: Transaction, ids: string[]): Promise<void> {
  return stage(tx, key, [{ model: key.model, ids }]);
}

async function stage(tx: Transaction, key: ModelKey, selections: readonly Selection[]): Promise<void> {
  const ids = await findLive(tx, key, selections);
  await stageTombstones(
    tx,
    key,
    ids.map((id) => ({ id, text: null })),
  );
}

/** One query for each field, however many webhooks a bulk deletion has sent. */
async function findLive(tx: Transaction, key: ModelKey, selections: readonly Selection[]): Promise<string[]> {
  const own = selections.filter(({ model }) => model === key.model);
  const found = new Set<string>();
  for (const field of new Set(own.map((selection) => selection.field))) {
    const ids = own.flatMap((selection) => (selection.field === field ? selection.ids : []));
    const live = field ? await findIdsByField(tx, key, field, ids) : await findLiveIds(tx, key, ids);
    for (const id of live) found.add(id);
  }
  return [...found];
}

/** A record that does not come back is left alone: a missing permission would hide it too. */
export async function rereadNamedRecords(sync: ModelSync): Promise<void> {
  const { api, settings, model } = sync.source;
  while (sync.state.reread?.length) {
    const { reread } = sync.state;
    const rows = (await model.fetchByIds?.({ api, settings, ids: reread.slice(0, IDS_PER_REQUEST) })) ?? [];
    const { records, excluded } = await identifyByKey(sync, rows, sync.keyFields);
    await sync.commit(async (tx) => {
      await addToRun(tx, sync.attempt.run.id, {
        ...(await writeRecords(sync, tx, records)),
        fetched: records.length,
      });
      await applyExclusions(sync, tx, excluded);
      return { reread: reread.slice(IDS_PER_REQUEST) };
    });
  }
}

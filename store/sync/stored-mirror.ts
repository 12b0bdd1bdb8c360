import type { JoinedRecord, MirrorReader } from '../../core/projection/mirror.js';
import type { Queryable } from '../database.js';
import { readModel, readRecords } from './records.js';
import { findReferrers } from './references.js';

const MOST_DEFINITIONS = 10_000;
/** Of each model. It is enough for a page's records, and for all of most customers' jobs and stages. */
const MOST_REMEMBERED = 1000;

/** Several lists are built from the same records, so it reads each once. Use it only while the mirror is not written. */
export function storedMirror(db: Queryable, integrationId: string): MirrorReader {
  const byModel = new Map<string, Map<string, JoinedRecord | null>>();
  const wholeModels = new Map<string, JoinedRecord[]>();
  return {
    async read(model, ids) {
      const known = byModel.get(model) ?? new Map<string, JoinedRecord | null>();
      byModel.set(model, known);
      const found = new Map([...new Set(ids)].sort().map((id) => [id, known.get(id)]));
      const unread = [...found.keys()].filter((id) => found.get(id) === undefined);
      const records = await readRecords(db, { integrationId, model }, unread);
      for (const id of unread) {
        found.set(id, records.get(id));
        if (known.size < MOST_REMEMBERED) known.set(id, records.get(id) ?? null);
      }
      return [...found.values()].flatMap((record) => record ?? []);
    },
    async readAll(model) {
      const all = wholeModels.get(model) ?? (await readModel(db, { integrationId, model }, MOST_DEFINITIONS));
      wholeModels.set(model, all);
      return all;
    },
    findReferrers: (model, field, ids) => findReferrers(db, { integrationId, model }, field, ids),
  };
}

import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { comparisonRules } from '../../core/changes/difference.js';
import { matchRecords } from '../../core/changes/matching/match-records.js';
import type { Pair } from '../../core/changes/matching/rows.js';
import { TooAlikeError } from '../../core/changes/matching/work-limit.js';
import { stringifyJson, type JsonObject } from '../../core/json.js';

export interface PairingTask {
  before: JsonObject[];
  after: JsonObject[];
  ignoreFields: readonly string[];
  setFields?: readonly string[];
}

/** The indexes of each old row and the new one that it is, or why the rows cannot be paired. */
type Pairing = Pair<number>[] | string;

/** Even comparing every pair of so few takes less time than starting a thread. */
const FEW_ROWS = 500;

/** Pairing many rows can take longer than a heartbeat may, so it gets a thread of its own. */
export async function pairRows(task: PairingTask): Promise<Pairing> {
  if (Math.min(task.before.length, task.after.length) === 0) return [];
  if (task.before.length + task.after.length <= FEW_ROWS) return pairRowsHere(task);
  const path = createRequire(import.meta.url).resolve('#pairing-thread');
  // As text, because a structured clone would turn exact numbers into plain objects.
  const thread = new Worker(path, { workerData: stringifyJson(task) });
  const [pairing] = (await once(thread, 'message')) as [Pairing];
  return pairing;
}

export function pairRowsHere({ before, after, ignoreFields, setFields }: PairingTask): Pairing {
  try {
    const unchanged: Pair<number>[] = [];
    const { changed } = matchRecords(before, after, {
      rules: comparisonRules(ignoreFields, setFields),
      onUnchanged: (...pair) => unchanged.push(pair),
    });
    return [...unchanged, ...changed];
  } catch (error) {
    if (error instanceof TooAlikeError) return error.message;
    throw error;
  }
}

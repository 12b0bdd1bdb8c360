import { idOfKey, type FormerKeys, type Misreadings } from '../../core/changes/former-reading.js';
import { findSpelling } from '../../core/changes/spelling.js';
import { mayBeMisread, type ModelState } from '../../core/integrations/integration.js';
import type { Queryable } from '../database.js';
import type { ModelKey } from './model-states.js';
import { readHashes } from './records.js';

/** With more ids that have their zeros, the mirror was not made of such a workbook. */
const MOST_EXCEPTIONS = 10_000;

/** Whether the mirror's ids lack zeros that a workbook's keys have now. It may read all the ids, but only once. */
export async function findFormerKeys(
  db: Queryable,
  key: ModelKey,
  state: ModelState | undefined,
  keyFields: readonly string[],
  misread: Misreadings = [],
): Promise<FormerKeys | undefined> {
  const columns = misread.flatMap(({ column, codes }) =>
    codes && findSpelling(column, keyFields) ? { column, codes } : [],
  );
  if (!state || state.formerKeys || !mayBeMisread(state) || columns.length === 0) return state?.formerKeys;

  const codes = columns.flatMap((column) => column.codes);
  const asNumbers = { columns: [{ column: 'key', codes }], except: [] };
  const except: string[] = [];
  let lacksZeros = false;
  for await (const { id } of readHashes(db, key)) {
    const parts = id.split('|');
    if (parts.some((part) => idOfKey(part, asNumbers) !== part)) except.push(id);
    else
      lacksZeros ||= parts.some(
        (part) => /^\d+$/.test(part) && codes.some((code) => part.length < code.length),
      );
    if (except.length > MOST_EXCEPTIONS) return undefined;
  }
  return lacksZeros ? { columns, except } : undefined;
}

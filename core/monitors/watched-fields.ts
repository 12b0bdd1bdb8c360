import type { PathChange } from '../changes/changed-paths.js';
import { versionsOf, type Difference } from '../changes/difference.js';
import { areEqual } from '../changes/equality.js';
import { valuesAt } from '../changes/field-paths.js';
import type { Json } from '../json.js';
import type { WatchedField } from './monitor.js';
import { isEmpty } from './operators.js';

/**
 * Kadoa does not say whether `added` and `removed` on a field speak of the record or of the field's value,
 * so both count.
 */
export function isWatched({ fieldName, operator }: WatchedField, difference: Difference): boolean {
  if (difference.type !== 'changed') return operator === undefined || operator === difference.type;
  // Kadoa's own differences have no `paths`.
  const changes = difference.paths ?? changedFields(difference);
  if (!changes.some((change) => touches(change, fieldName))) return false;
  if (operator === undefined || operator === 'changed') return true;
  const [before, after] = versionsOf(difference);
  const hadValue = !isEmpty(valuesAt(before, fieldName));
  const hasValue = !isEmpty(valuesAt(after, fieldName));
  return operator === 'added' ? hasValue && !hadValue : hadValue && !hasValue;
}

function changedFields({ fields }: Difference): PathChange[] {
  return fields.flatMap(({ key, value, previousValue }) =>
    previousValue === undefined ? [] : { path: key, previousValue, value },
  );
}

const ARRAY_STEPS = /\[(?:\d*|id=.*?)\](?=$|[.[])/g;

function touches({ path, previousValue, value }: PathChange, fieldName: string): boolean {
  const [changed, watched] = [path.replace(ARRAY_STEPS, ''), fieldName.replaceAll('[]', '')];
  if (path === fieldName || changed === watched || changed.startsWith(`${watched}.`)) return true;
  if (!watched.startsWith(`${changed}.`)) return false;
  // A parent that was reported whole may or may not differ in the watched part.
  const partOf = (parent: Json) =>
    valuesAt(parent, watched.slice(changed.length + 1)).filter((part) => part !== null);
  return !areEqual(partOf(previousValue), partOf(value));
}

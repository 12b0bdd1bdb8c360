import { diffLines, diffWords, type ChangeObject } from 'diff';
import { useMemo } from 'react';
import type { Json } from '../../core/json.js';
import { isNested, textOf } from '../api/json.js';

/** Past this many edits, finding them would freeze the page, and showing them would help nobody. */
const LIMIT = { maxEditLength: 400 };
/** Characters of unchanged text kept on each side of an edit. */
const CONTEXT = 120;

/** Undefined where the two are better read whole, side by side: codes, dates, numbers and rewrites. */
function editsBetween(before: Json, after: Json): ChangeObject<string>[] | undefined {
  if (isNested(before) && isNested(after)) return diffLines(textOf(before), textOf(after), LIMIT);
  if (typeof before !== 'string' || typeof after !== 'string' || !/\s/.test(before + after)) return undefined;
  const parts = diffWords(before, after, LIMIT);
  const kept =
    parts?.filter(({ added, removed }) => !added && !removed).map(({ value }) => value.trim()) ?? [];
  return kept.join('').length > Math.min(before.length, after.length) / 3 ? parts : undefined;
}

function shortened(text: string): string {
  return text.length > 3 * CONTEXT ? `${text.slice(0, CONTEXT)} […] ${text.slice(-CONTEXT)}` : text;
}

/** One value's old and new form, with what was edited marked. */
export function Edit({ before, after }: { before: Json; after: Json }) {
  const parts = useMemo(() => editsBetween(before, after), [before, after]);
  // Without quotes, 7 and "7" would look the same.
  const show = (value: Json) =>
    value === '' || textOf(before) === textOf(after) ? JSON.stringify(value) : textOf(value);
  return (
    <span className={isNested(before) || isNested(after) ? 'value mono' : 'value'}>
      {parts?.map(({ value, added, removed }, index) => {
        if (added) return <ins key={index}>{value}</ins>;
        return removed ? <del key={index}>{value}</del> : shortened(value);
      }) ?? (
        <>
          {before === null ? (
            <span className="quiet">null</span>
          ) : (
            <del className="value">{show(before)}</del>
          )}
          <span className="quiet"> → </span>
          {after === null ? <span className="quiet">null</span> : <ins className="value">{show(after)}</ins>}
        </>
      )}
    </span>
  );
}

/** An uploaded file is stored until the next one, so it is sieved before that. */
import { commonPaths } from '../../../core/privacy/rules.js';
import { FieldPaths, leafPathsOf, withNullAt } from '../../../core/changes/field-paths.js';
import { findSpelling } from '../../../core/changes/spelling.js';
import { idKeyOf } from '../../../core/changes/former-reading.js';
import { isJsonObject, type JsonObject } from '../../../core/json.js';
import { fieldsNamedBy } from '../../../core/monitors/monitor.js';
import { partsOf } from '../../../core/parts.js';
import { EMPLOYEES } from '../../../core/privacy/people.js';
import { allows, isWithin } from '../../../core/privacy/rules.js';
import { fieldsMadeOf } from '../../../core/unified/columns/map-row.js';
import { suggestColumns } from '../../../core/unified/columns/suggest.js';
import type { Upload } from '../../../core/uploads.js';
import { mirrorInMemory } from '../mapping/joins.js';
import type { Intake } from './intake.js';

/** The columns that `employee_filter` tests. */
export function filterColumns({ unified, policy: { filter } }: Intake, columns: readonly string[]): string[] {
  const how = unified?.lists[EMPLOYEES];
  const mapping = typeof how === 'object' ? how.columns : undefined;
  if (!filter || !mapping) return [];
  const tested = fieldsNamedBy({ conditions: filter });
  const chosen = Object.entries(mapping.fields ?? suggestColumns(mapping.list, columns));
  return chosen.flatMap(([target, column]) =>
    commonPaths(fieldsMadeOf(mapping, target), tested).length > 0 ? column : [],
  );
}

/** Sieves it a part at a time. `findStillStored` is given the erasure of each row that is of someone who was erased. */
export async function* sieveUpload(
  intake: Intake,
  upload: Upload,
  now: number,
  findStillStored?: (erasures: Map<string, string>) => Promise<string[]>,
): AsyncGenerator<{ upload: Upload; outside: string[] }> {
  for await (const rows of partsOf(upload)) {
    const part = { ...upload, rows };
    yield await sievePart(intake, part, now, await findStillStored?.(erasuresIn(intake, part)));
  }
}

/**
 * Columns that are not stored keep their names, or they would count as misspelt. Those of the key, the filter and the
 * mapped fields keep their values, since each sync reads the upload anew. `outside` are the keys that the filter turns down.
 * Of someone who is erased but `stillStored`, the key stays, so that the sync finds them.
 */
async function sievePart(
  intake: Intake,
  upload: Upload,
  now: number,
  stillStored: readonly string[] = [],
): Promise<{ upload: Upload; outside: string[] }> {
  const objects = upload.rows.filter(isJsonObject);
  const columns = leafPathsOf(objects);
  const spelt = (names: readonly string[]) =>
    names.flatMap((name) => [name, ...columns.filter((column) => findSpelling(column, [name]))]);
  const keys = intake.keys.map((key) => findSpelling(key, columns) ?? key);
  const idOf = (row: JsonObject) => idKeyOf(row, keys, intake.options.formerKeys);

  const rows = objects
    .map((data, at) => ({ id: String(at), data }))
    .filter(({ data }) => !intake.erasureOf({ id: idOf(data) ?? '', data }));
  // Without the filter's columns, as after a new filter, nobody can be judged until the next file.
  const canJudge = !spelt(filterColumns(intake, columns)).some((column) => upload.withheld?.includes(column));
  const passing = canJudge
    ? await intake.passingFilter(rows, mirrorInMemory(new Map()), now)
    : new Set(rows.map(({ id }) => id));

  const { rule } = intake.ruleFor(Object.fromEntries(columns.map((column) => [column, null])));
  const mapped = spelt(intake.mappedKeys).filter((column) => !isWithin(column, rule.omit));
  const needed = [...keys, ...spelt(filterColumns(intake, columns)), ...mapped];
  const withheld = columns.filter((column) => !allows(rule, column) && !isWithin(column, needed));
  if (withheld.length === 0 && passing.size === objects.length) return { upload, outside: [] };
  const paths = new FieldPaths(withheld);
  const allButKeys = new FieldPaths(columns.filter((column) => !keys.includes(column)));
  return {
    upload: {
      ...upload,
      rows: [
        ...rows.flatMap(({ id, data }) => (passing.has(id) ? [withNullAt(data, paths)] : [])),
        ...objects
          .filter((data) => stillStored.includes(idOf(data) ?? ''))
          .map((data) => withNullAt(data, allButKeys)),
      ],
      withheld: [...new Set([...(upload.withheld ?? []), ...withheld])],
    },
    outside: rows.flatMap(({ id, data }) => (passing.has(id) ? [] : (idOf(data) ?? []))),
  };
}

/** The erasure of each keyed row that is of someone who was erased. */
function erasuresIn(intake: Intake, { rows }: Upload): Map<string, string> {
  const erasures = new Map<string, string>();
  for (const data of intake.screens ? rows.filter(isJsonObject) : []) {
    const id = idKeyOf(
      data,
      intake.keys.map((key) => findSpelling(key, Object.keys(data)) ?? key),
      intake.options.formerKeys,
    );
    const erasure = id && intake.erasureOf({ id, data });
    if (id && erasure) erasures.set(id, erasure);
  }
  return erasures;
}

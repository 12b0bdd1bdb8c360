/** From edited records to the unified records that show them: the joins of a view, followed backwards. */
import { idsIn } from '../../connectors/engine/mapping/joins.js';
import type { Join, View } from '../../connectors/engine/unified.js';
import { stringifyJson, type JsonObject } from '../../core/json.js';
import type { RecordsTask } from '../../core/projection/tasks.js';
import type { Queryable } from '../../store/database.js';
import { readRecords } from '../../store/sync/records.js';
import { listReferrers } from '../../store/sync/references.js';

export interface Edit {
  id: string;
  before?: { data: JsonObject; deleted: boolean };
  after: { data: JsonObject; deleted: boolean };
}

type Place = Pick<RecordsTask, 'path' | 'ids'>;

/** Where a view shows the edits to a model. `everywhere` if that is through a join of all the model's records. */
export function placesOf(view: View, model: string, edits: readonly Edit[]): Place[] | 'everywhere' {
  const places: Place[] = [];
  let isEverywhere = false;
  function visit(at: View, path: string[], via: Join | undefined, isShared: boolean): void {
    const parentField = via?.kind === 'many' ? via.field : undefined;
    const shown = at.model === model ? edits.filter((edit) => showsIn(at, parentField, edit)) : [];
    if (isShared) isEverywhere ||= shown.length > 0;
    else if (parentField === undefined) places.push({ path, ids: shown.map(({ id }) => id) });
    else {
      // A child that has moved changes its old parent too.
      const versions = shown.flatMap(({ before, after }) => [before?.data, after.data]);
      const ids = new Set(versions.flatMap((data) => idsIn(data, parentField)));
      places.push({ path: path.slice(0, -1), ids: [...ids] });
    }
    for (const [name, join] of Object.entries(at.joins))
      visit(join.view, [...path, name], join, isShared || join.kind === 'all');
  }
  visit(view, [], undefined, false);
  return isEverywhere ? 'everywhere' : places.filter(({ ids }) => ids.length > 0);
}

/** An edit to a field that a view does not read rebuilds nothing, however many records show that one. */
function showsIn(view: View, parentField: string | undefined, { before, after }: Edit): boolean {
  if (before?.deleted !== after.deleted) return true;
  const fields = [parentField ?? [], Object.values(view.joins).map(({ field }) => field)].flat();
  const seen = (data: JsonObject) =>
    stringifyJson([view.schema.safeParse(data).data, fields.map((field) => idsIn(data, field))]);
  return seen(before.data) !== seen(after.data);
}

/** Follows a task's last join backwards, for up to `limit` records. `found` is one join nearer to the list's own model. */
export async function climb(
  db: Queryable,
  integrationId: string,
  root: View,
  task: RecordsTask,
  limit: number,
): Promise<{ found: RecordsTask; rest: RecordsTask | null }> {
  const path = task.path.slice(0, -1);
  const parent = path.reduce<View | undefined>((view, name) => view?.joins[name]?.view, root);
  const join = parent?.joins[task.path.at(-1) ?? ''];
  const result = (found: string[], ids: string[], after?: string) => ({
    found: { ...task, path, ids: [...new Set(found)], after: undefined, done: undefined },
    rest: ids.length > 0 ? { ...task, ids, after, done: (task.done ?? 0) + found.length } : null,
  });
  if (!parent || !join) return result([], []);

  if (join.kind === 'many') {
    const children = await readRecords(
      db,
      { integrationId, model: join.view.model },
      task.ids.slice(0, limit),
    );
    const found = [...children.values()].flatMap(({ data }) => idsIn(data, join.field));
    return result(found, task.ids.slice(limit));
  }
  const key = { integrationId, model: parent.model };
  const referrers = await listReferrers(db, key, join.field, task.ids, { after: task.after, limit });
  const last = referrers[limit - 1];
  return result(
    referrers.map(({ id }) => id),
    last ? task.ids.slice(last.target) : [],
    last?.id,
  );
}

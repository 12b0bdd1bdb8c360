import { FieldPaths, withoutPaths } from '../../core/changes/field-paths.js';
import type { JsonObject } from '../../core/json.js';
import type { JoinedRecord, MirrorReader } from '../../core/projection/mirror.js';
import type { Basis } from '../../core/projection/state.js';
import type { Projection } from './projection.js';

const LONG_AGO = new Date(0).toISOString();

/** Records without what new settings are fetching but the basis lacks. One that it lacks whole counts as deleted. */
export function limitTo(
  basis: Basis,
  { integration, unified }: Projection,
  records: JoinedRecord[],
): JoinedRecord[] {
  const hidden = new FieldPaths(
    basis.omitted.filter((field) => !integration.config.omit_fields.includes(field)),
  );
  if (hidden.isEmpty && !unified?.scope) return records;
  return records.map(({ id, data, deleted_at }) => {
    let kept: JsonObject | undefined = withoutPaths(data, hidden);
    for (const value of basis.scopes) kept &&= unified?.scope?.limit(kept, value);
    return kept ? { id, data: kept, deleted_at } : { id, data: {}, deleted_at: LONG_AGO };
  });
}

/** The mirror as far as a basis includes it. */
export function within(basis: Basis, projection: Projection, mirror: MirrorReader): MirrorReader {
  const has = (model: string) => basis.models.includes(model);
  return {
    read: async (model, ids) => (has(model) ? limitTo(basis, projection, await mirror.read(model, ids)) : []),
    readAll: async (model) => (has(model) ? limitTo(basis, projection, await mirror.readAll(model)) : []),
    findReferrers: async (model, field, ids) => (has(model) ? mirror.findReferrers(model, field, ids) : []),
  };
}

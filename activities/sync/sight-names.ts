import { mappingsOf } from '../../connectors/engine/unified.js';
import {
  namesIn,
  nearestField,
  sight,
  sightingOf,
  type Sighting,
} from '../../core/integrations/field-names.js';
import type { Listing } from '../../core/integrations/integration.js';
import { isFieldOf, pathsOfList } from '../../core/privacy/unified-rules.js';
import type { Transaction } from '../../store/database.js';
import { listRecords } from '../../store/sync/records.js';
import type { ModelSync } from './model-sync.js';

const STORED_RECORDS_READ = 1000;

/** A listing of everything starts afresh, since a field may have been renamed. */
export function sightingsAtStart(sync: ModelSync, { exhaustive }: Pick<Listing, 'exhaustive'>): Sighting[] {
  const mappings = mappingsOf(sync.unified);
  const columns = mappings.flatMap(([, { view }]) => (view.readsAnyField ? view.fields : []));
  const names = [
    ...namesIn(sync.attempt.integration.config).filter(
      ({ setting, name }) => setting !== 'field_mappings' || sync.intake.mappedKeys.includes(name),
    ),
    ...columns.map((name) => ({ setting: 'settings.mapping', name })),
  ];
  const unifiedFields = mappings.flatMap(([list]) => pathsOfList(list));
  const lists = Object.keys(sync.unified?.lists ?? {});
  const targets = sync.intake.policy.headers?.omit ?? [];
  return names.map((typed) => {
    // These apply to unified changes as well.
    const fields = ['ignore_fields', 'set_fields', 'monitor'].includes(typed.setting) ? unifiedFields : [];
    const nearest = typed.setting === 'monitor' ? nearestField(typed.name, fields) : undefined;
    const isUnified =
      typed.setting === 'omit_fields'
        ? targets.includes(typed.name) ||
          lists.some(
            (list) =>
              isFieldOf(list, typed.name) &&
              (sync.unified?.lists[list] !== 'verbatim' || '' in sync.intake.rule.keep),
          )
        : fields.length > 0 && mappings.some(([list]) => isFieldOf(list, typed.name));
    const start = { ...typed, isSeen: isUnified, nearest };
    return (exhaustive ? undefined : sightingOf(sync.state.sightings, typed)) ?? start;
  });
}

/** A listing of changes shows few records, so a new name is also looked for in the mirror. */
export async function sightingsAtEnd(
  sync: ModelSync,
  tx: Transaction,
  listing: Listing,
): Promise<Sighting[]> {
  const fetched = sightingsAtStart(sync, listing).flatMap((start) => {
    const found = sightingOf(listing.sightings, start);
    return found?.isSeen || (found && listing.exhaustive) ? found : listing.exhaustive ? [] : start;
  });
  if (listing.exhaustive || sync.isBaseline) return listing.exhaustive ? fetched : (listing.sightings ?? []);
  const isNew = (sighting: Sighting) => !sighting.isSeen && !sightingOf(sync.state.sightings, sighting);
  // The mirror has no omitted field, so it cannot speak of those.
  const toCheck = fetched.filter((sighting) => isNew(sighting) && sighting.setting !== 'omit_fields');
  const stored = toCheck.length > 0 ? await listRecords(tx, sync.key, { limit: STORED_RECORDS_READ }) : [];
  return [
    ...fetched.filter((sighting) => !isNew(sighting)),
    ...sight(
      toCheck,
      stored.map(({ data }) => data),
    ),
  ];
}

/** At the end of a listing: which fields have appeared that are not stored, and whether a widening is complete. */
import { findSpelling } from '../../core/changes/spelling.js';
import type { Listing, ModelState } from '../../core/integrations/integration.js';
import { describeUnstored } from '../../core/privacy/unstored.js';
import { allows, sorted } from '../../core/privacy/rules.js';
import type { Transaction } from '../../store/database.js';
import { warnFirst } from '../../store/sync/runs.js';
import type { ModelSync } from './model-sync.js';

export async function watchFields(
  sync: ModelSync,
  tx: Transaction,
  listing: Listing,
): Promise<Partial<ModelState>> {
  const { state, intake, attempt, key } = sync;
  const { fields: seen = [], withheld = [] } = listing;
  const { rule } = intake.ruleFor(Object.fromEntries([...seen, ...withheld].map((field) => [field, null])));
  const isStored = (field: string) =>
    allows(rule, field) || findSpelling(field, intake.mappedKeys) !== undefined;

  const { knownFields: known, unstored = {}, widenedFrom } = state;
  const fresh = known ? seen.filter((field) => !findSpelling(field, known)) : [];
  const noticed = fresh.filter(
    (field) =>
      !isStored(field) && !Object.hasOwn(unstored, field) && !findSpelling(field, intake.policy.omit),
  );
  const missing = withheld.filter(isStored);
  const warnings = [
    ...(noticed.length > 0 ? [describeUnstored(key.model, noticed)] : []),
    ...(missing.length > 0
      ? [`${missing.join(', ')} had to be left out of the last file. Upload it again to fill that in.`]
      : []),
  ];
  await warnFirst(tx, attempt.run.id, warnings);

  // A column that is yet to come is no change when it does.
  const mapped = Object.values(intake.policy.columns ?? {}).flat();
  const awaited =
    widenedFrom?.omit.filter((column) => mapped.includes(column) && !findSpelling(column, seen)) ?? [];
  const hidden = [...missing, ...awaited];
  const stillNew = Object.entries(unstored).filter(([field]) => !seen.includes(field) || !isStored(field));
  return {
    knownFields: sync.watchesFields
      ? known
        ? [...known, ...fresh.filter(isStored)]
        : listing.fields
      : undefined,
    unstored: sync.watchesFields
      ? Object.fromEntries([...stillNew, ...noticed.map((field) => [field, attempt.now()] as const)])
      : undefined,
    ...((listing.exhaustive || listing.mode === 'full') && {
      widenedFrom:
        hidden.length > 0
          ? { ...intake.policy, omit: sorted([...intake.policy.omit, ...hidden]) }
          : undefined,
      unmapped: undefined,
    }),
  };
}

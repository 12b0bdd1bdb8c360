import { respellingWarnings } from '../../core/changes/respelled.js';
import { DAY } from '../../core/duration.js';
import {
  describeEmptied,
  EMPTIED_SHOWN_MS,
  isOneWay,
  isSuspect,
  verdictOn,
  type FieldTrend,
} from '../../core/integrations/emptied-fields.js';
import type { Listing, ModelState } from '../../core/integrations/integration.js';
import type { Transaction } from '../../store/database.js';
import { appendEvent } from '../../store/events/events.js';
import { countFilled } from '../../store/sync/records.js';
import { warnFirst } from '../../store/sync/runs.js';
import type { ModelSync } from './model-sync.js';

/**
 * At the end of a listing: says so if the source has changed its shape, and not just its data. An incremental fetch
 * shows a lost field only in the records that happen to be edited, so it may ask for a full one to settle the matter.
 */
export async function watchShape(
  sync: ModelSync,
  tx: Transaction,
  listing: Listing,
): Promise<Partial<ModelState>> {
  const { key, state, attempt } = sync;
  const now = attempt.now();
  const { trends = [], probedAt = 0 } = state;
  const known = state.emptied && now - state.emptied.at < EMPTIED_SHOWN_MS ? state.emptied : undefined;
  const isKnown = ({ field }: FieldTrend) => known?.fields.includes(field) ?? false;
  const asked = trends.filter((trend) => (isKnown(trend) ? trend.kept > 0 : isSuspect(trend)));
  const { live, filled } =
    asked.length > 0
      ? await countFilled(
          tx,
          key,
          asked.map(({ field }) => field),
        )
      : { live: 0, filled: [] };
  const judged = asked.map((trend, at) => ({
    ...trend,
    filled: filled[at] ?? 0,
    verdict: verdictOn(trend, { live, filled: filled[at] ?? 0 }),
  }));

  const emptied = judged
    .filter((trend) => !isKnown(trend) && trend.verdict === 'emptied')
    .map(({ field }) => field);
  const refilled = judged
    .filter((trend) => isKnown(trend) && trend.filled * 2 > live)
    .map(({ field }) => field);
  const unsettled = judged
    .filter((trend) => !isKnown(trend) && trend.verdict === 'partly')
    .map(({ field }) => field);
  const probes = !listing.exhaustive && unsettled.length > 0 && now - probedAt >= DAY;

  const warnings = respellingWarnings(listing.respellings ?? [], 'ignore_fields').map(
    (warning) => `${key.model}: ${warning}`,
  );
  if (emptied.length > 0) {
    const { reason, action } = describeEmptied(key.model, emptied);
    await appendEvent(tx, 'fields_emptied', { ...sync.about, fields: emptied, reason, action });
    warnings.unshift(`${reason} ${action}`);
  }
  await warnFirst(tx, attempt.run.id, warnings);

  const fields = [...(known?.fields ?? []).filter((field) => !refilled.includes(field)), ...emptied];
  const goesOn = (trend: FieldTrend) =>
    !isKnown(trend) && (isSuspect(trend) ? unsettled.includes(trend.field) : isOneWay(trend));
  return {
    trends: listing.exhaustive ? [] : trends.filter(goesOn),
    emptied: fields.length > 0 ? { fields, at: emptied.length > 0 || !known ? now : known.at } : undefined,
    ...(probes && { wanted: 'full', probedAt: now }),
  };
}

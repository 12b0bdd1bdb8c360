import { ProviderError } from '../../connectors/engine/errors.js';
import { listsMadeOf } from '../../connectors/engine/unified.js';
import { durationMs, MINUTE } from '../../core/duration.js';
import {
  abandonListing,
  dropBookmark,
  newListing,
  type Listing,
} from '../../core/integrations/integration.js';
import { readAhead } from '../../core/read-ahead.js';
import { allowLongQueries } from '../../store/database.js';
import { appendEvent } from '../../store/events/events.js';
import { forgetPages } from '../../store/sync/listing-pages.js';
import { hasRecords } from '../../store/sync/records.js';
import { forgetStagedPages } from '../../store/sync/staged-pages.js';
import { WatermarkAhead } from './check-watermark.js';
import { keepFiles } from './keep-files.js';
import type { ModelSync } from './model-sync.js';
import { rereadNamedRecords } from './named-records.js';
import { readPages } from './read-pages.js';
import { applyApprovedRemovals, judgeRemovals, mustConfirmAbsences } from './removals.js';
import { sightingsAtEnd } from './sight-names.js';
import { watchFields } from './watch-fields.js';
import { watchShape } from './watch-shape.js';
import { fillTransaction, writePages } from './write-pages.js';

/** Does all that is owed on one model. False if it yielded first; the next call then resumes at the same page. */
export async function syncModel(sync: ModelSync): Promise<boolean> {
  await applyApprovedRemovals(sync);
  await rereadNamedRecords(sync);
  let hasRestarted = false;
  while (sync.state.listing ?? sync.state.wanted) {
    try {
      const listing = await fetchPages(sync, sync.state.listing ?? (await beginListing(sync)));
      if (!listing.complete) return false;
      if (await mustConfirmAbsences(sync, listing)) continue;
      await finishListing(sync, listing);
      await applyApprovedRemovals(sync);
    } catch (error) {
      if (error instanceof WatermarkAhead) {
        await sync.commit(() => Promise.resolve({ watermark: null }));
        continue;
      }
      if (hasRestarted || !(error instanceof ProviderError) || error.problem.kind !== 'stale_cursor')
        throw error;
      hasRestarted = true;
      await sync.commit(() =>
        Promise.resolve({ ...abandonListing(sync.state), ...dropBookmark(sync.state) }),
      );
    }
  }
  return keepFiles(sync);
}

async function beginListing(sync: ModelSync): Promise<Listing> {
  const beganEmpty = sync.isBaseline && !(await hasRecords(sync.attempt.db, sync.key));
  return { ...newListing(sync.state, sync.source.model.overlapMs), beganEmpty };
}

/** Reads the next pages while it writes those before. */
async function fetchPages(sync: ModelSync, listing: Listing): Promise<Listing> {
  for await (const pages of readAhead(readPages(sync, listing), (ready) => fillTransaction(listing, ready))) {
    listing = await writePages(sync, listing, pages);
    sync.attempt.report({ model: sync.key.model, pages: listing.pages });
  }
  return listing;
}

/** Only here does the watermark move, and only here can absence count as deletion. */
function finishListing(sync: ModelSync, listing: Listing): Promise<void> {
  return sync.commit(async (tx) => {
    // Comparing a listing with the mirror takes as long as the model is large.
    if (listing.exhaustive && !listing.beganEmpty) await allowLongQueries(tx, 30 * MINUTE);
    const held = await judgeRemovals(sync, tx, listing);
    await forgetPages(tx, sync.key);
    if (sync.source.model.isSnapshot) await forgetStagedPages(tx, sync.key);
    const { added } = listing;
    // The projection announces a model that makes lists, once those are built.
    if (sync.isBaseline && listsMadeOf(sync.unified, sync.key.model).length === 0)
      await appendEvent(tx, 'model_loaded', { ...sync.about, added });
    const now = sync.attempt.now();
    const { watermark, skewMs, bookmark, exhaustive } = listing;
    // An optional list that is refused, or a file that is passed over, does not show who is back.
    const isRechecking = sync.state.isRechecking && !exhaustive && !sync.source.model.isAppendOnly;
    const catchUpAt = now + durationMs(sync.attempt.integration.config.catch_up_every);
    return {
      ...(await watchShape(sync, tx, listing)),
      ...(await watchFields(sync, tx, listing)),
      sightings: await sightingsAtEnd(sync, tx, listing),
      listing: null,
      watermark,
      skewMs,
      bookmark,
      droppedBookmark: undefined,
      held,
      isRechecking: isRechecking || undefined,
      // Only a full fetch shows that missing records have returned.
      catchUpAt: sync.state.catchUpAt ?? (held || isRechecking ? catchUpAt : null),
      problem: null,
      retryAfter: undefined,
      ...(listing.misread && exhaustive && { isReadRight: true }),
      syncedAt: now,
      fullySyncedAt: exhaustive ? now : sync.state.fullySyncedAt,
    };
  });
}

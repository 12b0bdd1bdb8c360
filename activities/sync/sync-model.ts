import { isRefusal, ProviderError } from '../../connectors/engine/errors.js';
import type { Page } from '../../connectors/engine/provider.js';
import { durationMs } from '../../core/duration.js';
import { abandonListing, newListing, type Listing } from '../../core/integrations/integration.js';
import { appendEvent } from '../../store/events.js';
import { forgetPages } from '../../store/listing-pages.js';
import { keepFiles } from './keep-files.js';
import type { ModelSync } from './model-sync.js';
import { rereadNamedRecords } from './named-records.js';
import { applyApprovedRemovals, judgeRemovals } from './removals.js';
import { scrubOmittedFields } from './scrub.js';
import { remapIfOutdated } from './unified/remap.js';
import { writePage, type FetchedPage } from './write-page.js';

/** Does all that is owed on one model. False if it yielded first; the next call then resumes at the same page. */
export async function syncModel(sync: ModelSync): Promise<boolean> {
  await scrubOmittedFields(sync);
  if (!(await remapIfOutdated(sync))) return false;
  await applyApprovedRemovals(sync);
  await rereadNamedRecords(sync);
  let hasRestarted = false;
  while (sync.state.listing ?? sync.state.wanted) {
    try {
      const listing = await fetchPages(
        sync,
        sync.state.listing ?? newListing(sync.state, sync.source.model.overlapMs),
      );
      if (!listing.complete) return false;
      await finishListing(sync, listing);
      await applyApprovedRemovals(sync);
    } catch (error) {
      if (hasRestarted || !(error instanceof ProviderError) || error.problem.kind !== 'stale_cursor')
        throw error;
      hasRestarted = true;
      await sync.commit(() => Promise.resolve({ ...abandonListing(sync.state), bookmark: null }));
    }
  }
  return keepFiles(sync);
}

/** Fetches each page while it writes the one before. */
async function fetchPages(sync: ModelSync, listing: Listing): Promise<Listing> {
  const { api, settings, model } = sync.source;
  const { since, bookmark, mode } = listing;

  function prefetch(cursor: string | null): Promise<FetchedPage> {
    const page = model
      .fetchPage({ api, settings, cursor, since, bookmark, full: mode === 'full' })
      .catch((error: unknown): Page => {
        if (model.isOptional && isRefusal(error)) return { rows: [], next: null, partial: true };
        throw error;
      })
      .then((fetched) => ({ ...fetched, fetchedAt: api.clock }));
    // It may fail during the write, or after a failed write, when nothing awaits it.
    page.catch(() => {});
    return page;
  }

  let coming = listing.complete ? undefined : prefetch(listing.cursor);
  while (coming) {
    const page: FetchedPage = await coming;
    coming = page.next === null || sync.attempt.shouldYield() ? undefined : prefetch(page.next);
    listing = await writePage(sync, listing, page);
    sync.attempt.report(sync.key.model, listing.pages);
  }
  return listing;
}

/** Only here does the watermark move, and only here can absence count as deletion. */
function finishListing(sync: ModelSync, listing: Listing): Promise<void> {
  return sync.commit(async (tx) => {
    const held = await judgeRemovals(sync, tx, listing);
    await forgetPages(tx, sync.key);
    if (sync.isBaseline) await appendEvent(tx, 'model_loaded', { ...sync.about, added: listing.added });
    const now = sync.attempt.now();
    const { watermark, bookmark, exhaustive } = listing;
    return {
      listing: null,
      watermark,
      bookmark,
      held,
      // Only a full fetch shows that missing records have returned.
      catchUpAt:
        sync.state.catchUpAt ?? (held && now + durationMs(sync.attempt.integration.config.catch_up_every)),
      problem: null,
      syncedAt: now,
      fullySyncedAt: exhaustive ? now : sync.state.fullySyncedAt,
    };
  });
}

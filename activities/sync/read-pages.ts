import { isRefusal } from '../../connectors/engine/errors.js';
import type { Page } from '../../connectors/engine/provider.js';
import type { Listing } from '../../core/integrations/integration.js';
import { identifyByKey, type IdentifiedRows } from './identify-rows.js';
import { identifyInSnapshot } from './identify-snapshot.js';
import type { ModelSync } from './model-sync.js';

export interface ReadPage extends Omit<Page, 'rows' | 'warnings'>, IdentifiedRows {
  /** The provider's clock when the request went out. */
  fetchedAt: number;
}

/** The rest of a listing, ready to be written. It ends early when the attempt should yield. */
export async function* readPages(sync: ModelSync, listing: Listing): AsyncGenerator<ReadPage> {
  const { api, settings, model } = sync.source;
  const { since, bookmark, mode } = listing;
  if (listing.complete) return;
  let { cursor } = listing;
  do {
    const page = await model
      .fetchPage({ api, settings, cursor, since, bookmark, full: mode === 'full' })
      .catch((error: unknown): Page => {
        if (model.isOptional && isRefusal(error)) return { rows: [], next: null, partial: true };
        throw error;
      });
    const { rows, warnings = [], ...rest } = page;
    const identified = model.isSnapshot
      ? await identifyInSnapshot(sync, page)
      : identifyByKey(sync, rows, sync.keyFields);
    yield { ...rest, ...identified, warnings: [...warnings, ...identified.warnings], fetchedAt: api.clock };
    cursor = page.next;
  } while (cursor !== null && !sync.attempt.shouldYield());
}

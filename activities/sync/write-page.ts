import { ProviderError, RETRIES_BY_ITSELF } from '../../connectors/engine/errors.js';
import type { Page } from '../../connectors/engine/provider.js';
import { batches } from '../../core/batches.js';
import type { Listing } from '../../core/integrations/integration.js';
import { forgetPages, recordPage } from '../../store/listing-pages.js';
import { digestOf, type EncodedRecord } from '../../store/records.js';
import { addToRun } from '../../store/runs.js';
import { identifyByKey } from './identify-rows.js';
import { identifyInSnapshot } from './identify-snapshot.js';
import type { ModelSync } from './model-sync.js';
import { stageRemoved } from './named-records.js';
import { writeRecords } from './write-records.js';

/** A page is one transaction, unless it is larger than this, as when a provider sends a whole list at once. */
const TRANSACTION_LIMITS = {
  count: 1000,
  size: 16 * 2 ** 20,
  sizeOf: ({ text }: EncodedRecord) => text.length,
};
const MAX_EMPTY_PAGES_IN_A_ROW = 100;

export interface FetchedPage extends Page {
  /** The provider's clock when the request went out. */
  fetchedAt: number;
}

/** Commits a page's records, its events and the checkpoint after it together. Returns that checkpoint. */
export async function writePage(sync: ModelSync, before: Listing, page: FetchedPage): Promise<Listing> {
  const { records, rowsWithoutKey, warnings } = sync.source.model.isSnapshot
    ? await identifyInSnapshot(sync, page)
    : identifyByKey(sync, page.rows, sync.keyFields);
  const after: Listing = {
    ...before,
    watermark: before.watermark ?? page.fetchedAt,
    bookmark: page.bookmark === undefined ? before.bookmark : page.bookmark,
    cursor: page.next,
    pages: before.pages + 1,
    emptyPagesInARow: records.length === 0 && !page.removed?.length ? before.emptyPagesInARow + 1 : 0,
    rowsWithoutKey: before.rowsWithoutKey + rowsWithoutKey,
    exhaustive: before.exhaustive && !page.partial && !sync.source.model.isAppendOnly,
    complete: page.next === null,
  };
  if (after.emptyPagesInARow > MAX_EMPTY_PAGES_IN_A_ROW)
    throw endlessPaging(`${MAX_EMPTY_PAGES_IN_A_ROW} pages in a row held no record`);

  const parts = records.length > 0 ? [...batches(records, TRANSACTION_LIMITS)] : [[]];
  for (const [index, part] of parts.entries()) {
    const isLast = index === parts.length - 1;
    await sync.commit(async (tx) => {
      if (before.pages === 0 && index === 0) await forgetPages(tx, sync.key);
      const mayLoop = isLast && page.next !== null;
      const isNew = await recordPage(tx, sync.key, {
        nextCursorDigest: mayLoop ? digestOf(JSON.stringify(page.next)) : null,
        contentDigest:
          mayLoop && records.length > 0 ? digestOf(records.map(({ hash }) => hash).join()) : null,
        recordIds: after.exhaustive ? part.map(({ id }) => id) : [],
      });
      if (!isNew) throw endlessPaging(`page ${after.pages} repeats an earlier page or cursor`);

      const tally = await writeRecords(sync, tx, part);
      after.added += tally.added;
      if (isLast && page.removed) await stageRemoved(sync, tx, page.removed);
      const pageWarnings = isLast ? [...(page.warnings ?? []), ...warnings] : [];
      await addToRun(tx, sync.attempt.runId, {
        ...tally,
        fetched: part.length,
        warnings: [...pageWarnings, ...tally.warnings],
      });
      // The first checkpoint takes over the wish to fetch, so that a wish made after it asks for another listing.
      const wanted = before.pages === 0 ? null : sync.state.wanted;
      return { listing: isLast ? after : { ...before, added: after.added }, wanted };
    });
  }
  return after;
}

function endlessPaging(sign: string): ProviderError {
  return new ProviderError({
    kind: 'bad_paging',
    reason: `The provider's paging loops: ${sign}.`,
    action: `${RETRIES_BY_ITSELF} If it persists, report it to the provider.`,
  });
}

import { isRefusal, ProviderError } from '../../connectors/engine/errors.js';
import { filterColumns } from '../../connectors/engine/privacy/uploads.js';
import type { Page } from '../../connectors/engine/provider.js';
import { findSpelling } from '../../core/changes/spelling.js';
import { sight, type Sighting } from '../../core/integrations/field-names.js';
import type { Listing } from '../../core/integrations/integration.js';
import { stringifyJson } from '../../core/json.js';
import { findUpload } from '../../store/sync/uploads.js';
import { checkWatermark } from './check-watermark.js';
import { identifyByKey, type IdentifiedRows } from './identify-rows.js';
import { identifyInSnapshot, keyFieldsOf } from './identify-snapshot.js';
import type { ModelSync } from './model-sync.js';
import { sightingsAtStart } from './sight-names.js';
import { failIfKeyVanished } from './vanished-key.js';

export interface ReadPage extends Omit<Page, 'rows' | 'warnings'>, IdentifiedRows {
  /** The provider's clock when the request went out, and how far that is ahead of ours. */
  fetchedAt: number;
  skewMs: number;
  /** Of the listing up to here. */
  sightings: Sighting[];
  fields?: string[];
  withheld?: string[];
}

/** For rows without a key, whose pages are all held at once. */
const MOST_GATHERED = { size: 64 * 2 ** 20, pages: 20_000 };

const ROWS_CHECKED = 50;

/** The rest of a listing, ready to be written. It ends early when the attempt should yield. */
export async function* readPages(sync: ModelSync, listing: Listing): AsyncGenerator<ReadPage> {
  const { api, model, provider } = sync.source;
  const mayShift = !(model.pagesCannotShift ?? provider.pagesCannotShift);
  if (listing.complete) return;
  let { cursor, pages: pagesBefore, sightings = sightingsAtStart(sync, listing) } = listing;
  for (const field of listing.fields ?? []) sync.fieldsSeen.add(field);
  do {
    const first = await fetchPage(sync, listing, cursor);
    const [fetchedAt, skewMs] = [api.clock, api.now() - Date.now()];
    if (listing.pages === 0 && cursor === null) checkWatermark(sync, listing, { fetchedAt, skewMs });
    const isKeyless = model.isSnapshot && keyFieldsOf(sync, first).length === 0;
    const page = isKeyless ? await gather(sync, listing, first) : first;

    const { rows, warnings = [], ...rest } = page;
    sightings = sight(sightings, rows, { isTable: page.isTable, pagesBefore: pagesBefore++ });
    const identified = model.isSnapshot
      ? await identifyInSnapshot(sync, page, { isWhole: cursor === null && page.next === null })
      : await identifyByKey(sync, rows, sync.keyFields);
    if (!model.isSnapshot && identified.records.length + identified.excluded.size === 0)
      await failIfKeyVanished(sync, rows, sync.keyFields);
    sightings = sightings.map((one) =>
      one.setting === 'field_mappings' && sync.intake.pickedKeys.has(one.name)
        ? { ...one, isSeen: true }
        : one,
    );
    yield {
      ...rest,
      ...identified,
      warnings: [...warnings, ...identified.warnings, ...(pagesBefore === 1 ? harmWarnings(sync, rows) : [])],
      fields: sync.fieldsSeen.size > 0 ? [...sync.fieldsSeen] : undefined,
      canShift: page.canShift ?? (mayShift && first.next !== null),
      fetchedAt,
      skewMs,
      sightings,
    };
    cursor = page.next;
  } while (cursor !== null && !sync.attempt.shouldYield());
}

function fetchPage(sync: ModelSync, listing: Listing, cursor: string | null): Promise<Page> {
  const { api, settings, model, provider } = sync.source;
  const { since, bookmark, mode } = listing;
  if (provider.uploads?.areTaken(settings)) return readUpload(sync, mode === 'full' ? null : bookmark);
  const { wants, mappedKeys } = sync.intake;
  return model
    .fetchPage({
      api,
      settings,
      cursor,
      since,
      bookmark,
      full: mode === 'full',
      now: sync.attempt.now(),
      wants,
      mappedKeys,
    })
    .catch((error: unknown): Page => {
      if (model.isOptional && isRefusal(error)) return { rows: [], next: null, partial: true };
      throw error;
    });
}

function harmWarnings({ intake }: ModelSync, rows: readonly unknown[]): string[] {
  return intake
    .fieldsHarmedIn(rows.slice(0, ROWS_CHECKED))
    .map(
      (field) =>
        `${field} is wrong for some records, since keep_fields drops a field that it depends on. Name that in the mapping's alsoMadeOf.`,
    );
}

async function readUpload({ attempt, key, intake }: ModelSync, knownId: string | null): Promise<Page> {
  const latest = await findUpload(attempt.db, key.integrationId, knownId);
  const { withheld = [] } = latest?.upload ?? {};
  const lacking = filterColumns(intake, withheld).find((column) => findSpelling(column, withheld));
  if (lacking)
    throw new ProviderError({
      kind: 'rejected',
      reason: `employee_filter tests ${lacking}, which was not stored of the last file.`,
      action: 'Upload the file again.',
    });
  if (latest) return { rows: [], ...latest.upload, next: null, bookmark: latest.id, partial: !latest.upload };
  throw new ProviderError({
    kind: 'not_ready',
    reason: 'No file has been uploaded, and there is no URL to fetch one from.',
    action: `Run \`syncline upload ${key.integrationId} FILE\`, upload it in the console, or set settings.url.`,
  });
}

/** Rows without a key are matched by content, which takes all of them. So their pages become one. */
async function gather(sync: ModelSync, listing: Listing, first: Page): Promise<Page> {
  const pages = [first];
  const cursors = new Set<string>();
  let size = 0;
  for (let page = first; page.next !== null; pages.push(page)) {
    size += stringifyJson(page.rows).length;
    if (cursors.has(page.next) || size > MOST_GATHERED.size || pages.length > MOST_GATHERED.pages)
      throw new ProviderError({
        kind: 'bad_paging',
        reason: `The pages loop, or hold more than the ${MOST_GATHERED.size / 2 ** 20} MB that can be matched by content.`,
        action: 'Nothing was removed. Set key_fields on the integration.',
      });
    cursors.add(page.next);
    page = await fetchPage(sync, listing, page.next);
    sync.attempt.report({ model: sync.key.model, pages: pages.length });
  }
  if (pages.length === 1) return first;
  const warnings = pages.flatMap((page) => page.warnings ?? []);
  return {
    ...first,
    ...pages.at(-1),
    isTable: first.isTable,
    rows: pages.flatMap(({ rows }) => rows),
    warnings,
  };
}

import { randomUUID } from 'node:crypto';
import { getHeapStatistics } from 'node:v8';
import { ProviderError } from '../../connectors/engine/errors.js';
import type { Page } from '../../connectors/engine/provider.js';
import { batches } from '../../core/batches.js';
import { withoutOneSidedBlanks } from '../../core/changes/blank-fields.js';
import { asFormerlyRead } from '../../core/changes/former-reading.js';
import { isMadeId } from '../../core/changes/keys.js';
import { mayBeMisread } from '../../core/integrations/integration.js';
import { stringifyJson, type JsonObject } from '../../core/json.js';
import { PART } from '../../core/parts.js';
import { EncodedRecord, readHashes, readRecords, type StoredRecord } from '../../store/sync/records.js';
import type { ModelSync } from './model-sync.js';
import { pairRows } from './pair-rows.js';
import { screen } from './screen-rows.js';

/** Unchanged rows show which fields tell rows apart, so a file of up to this size is compared whole. */
const SMALL_FILE = 4 * 2 ** 20;
/** In JSON, old rows and new together. As objects, and on their way to a thread, they take several times that. */
const MOST_COMPARED = getHeapStatistics().heap_size_limit / 12;

const newId = () => `row_${randomUUID().replaceAll('-', '')}`;

const needsKey = (reason: string) =>
  new ProviderError({ kind: 'rejected', reason, action: 'Set key_fields on the integration.' });

/** Gives rows without a key the ids of the stored records that they match. */
export class ContentMatcher {
  count = 0;
  /** The ids that no row has taken, by the hash of their records. */
  private free?: Map<string, string[]>;
  private readonly waiting: JsonObject[] = [];
  private size = 0;

  constructor(
    private readonly sync: ModelSync,
    private readonly page: Page,
  ) {}

  /** Returns the records that need no comparing. The others wait for `finish`. */
  async take(rows: JsonObject[]): Promise<EncodedRecord[]> {
    const { sync, page } = this;
    if (rows.length === 0) return [];
    this.count += rows.length;
    const free = (this.free ??= await this.readFree());
    sync.noteFields(rows);
    const excluded = await screen(
      sync,
      rows.map((data, at) => ({ id: `row ${at}`, data })),
    );
    const isLarge = (page.parts?.size ?? 0) > SMALL_FILE;
    return rows.flatMap((row, at) => {
      if (excluded.has(`row ${at}`)) return [];
      const data = sync.intake.stored(row);
      const record = new EncodedRecord(newId(), data, false);
      if (free.size === 0) return record;
      const same = isLarge ? free.get(record.hash)?.pop() : undefined;
      if (same) return new EncodedRecord(same, data, false);
      this.hold(record.json.length);
      this.waiting.push(data);
      return [];
    });
  }

  async finish(): Promise<EncodedRecord[]> {
    const { sync, page, waiting } = this;
    if (waiting.length === 0) return [];
    const stored: StoredRecord[] = [];
    for (const ids of batches([...(this.free?.values() ?? [])].flat().sort(), PART)) {
      const records = [...(await readRecords(sync.attempt.db, sync.key, ids)).values()];
      this.hold(stringifyJson(records).length);
      stored.push(...records);
    }
    const { comparable, ignoreFields, setFields } = sync;
    const misread = mayBeMisread(sync.state) ? page.misread : undefined;
    const [before, after] = withoutOneSidedBlanks(
      stored.map(({ data }) => comparable(data)),
      waiting.map((data) => comparable(misread ? asFormerlyRead(data, misread) : data)),
    );
    const pairs = await pairRows({ before, after, ignoreFields, setFields });
    if (typeof pairs === 'string') throw needsKey(pairs);
    const ids = new Map(pairs.map(([from, to]) => [to, stored[from]?.id]));
    return waiting.map((data, index) => new EncodedRecord(ids.get(index) ?? newId(), data, false));
  }

  private hold(size: number): void {
    this.size += size;
    if (this.size > MOST_COMPARED)
      throw needsKey(
        `The rows that have changed take more than the ${Math.round(MOST_COMPARED / 2 ** 20)} MB that this worker can match by content.`,
      );
  }

  private async readFree(): Promise<Map<string, string[]>> {
    const free = new Map<string, string[]>();
    for await (const { id, hash } of readHashes(this.sync.attempt.db, this.sync.key, 'row_'))
      if (isMadeId(id) && !free.get(hash)?.push(id)) free.set(hash, [id]);
    return free;
  }
}

import { parseJson, type JsonObject } from '../../core/json.js';
import { execute, queryRow, type Queryable, type Transaction } from '../database.js';
import type { ModelKey } from './model-states.js';
import { EncodedRecord } from './records.js';

export interface StagedPage {
  records: EncodedRecord[];
  next: string | null;
}

export async function stagePage(
  tx: Transaction,
  key: ModelKey,
  cursor: string,
  { records, next }: StagedPage,
): Promise<void> {
  const pairs = records.map(({ id, text }) => `[${JSON.stringify(id)},${text}]`);
  await execute(tx, 'insert into syncline.staged_pages values ($1, $2, $3, $4)', [
    key.integrationId,
    key.model,
    cursor,
    `[${JSON.stringify(next)},[${pairs.join()}]]`,
  ]);
}

export async function findStagedPage(
  db: Queryable,
  key: ModelKey,
  cursor: string,
): Promise<StagedPage | undefined> {
  const sql =
    'select page from syncline.staged_pages where integration_id = $1 and model = $2 and cursor = $3';
  const row = await queryRow<{ page: string }>(db, sql, [key.integrationId, key.model, cursor]);
  if (!row) return undefined;
  const [next, pairs] = parseJson(row.page) as [string | null, [string, JsonObject][]];
  return { next, records: pairs.map(([id, data]) => new EncodedRecord(id, data, false)) };
}

/** Those of all its models, unless one is named. */
export async function forgetStagedPages(
  tx: Transaction,
  { integrationId, model }: Pick<ModelKey, 'integrationId'> & Partial<ModelKey>,
): Promise<void> {
  const sql = 'delete from syncline.staged_pages where integration_id = $1 and model = coalesce($2, model)';
  await execute(tx, sql, [integrationId, model]);
}

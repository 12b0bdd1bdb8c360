import { execute, queryOne, queryRow, queryRows, type Queryable, type Transaction } from '../database.js';
import type { ModelKey } from './model-states.js';

export interface StoredFile {
  contentType: string;
  size: number;
  chunks: number;
}

const OF_RECORD = 'integration_id = $1 and model = $2 and record_id = $3';

/** The live records whose file is not stored yet, in order of id. */
export async function findWithoutFile(db: Queryable, key: ModelKey): Promise<string[]> {
  const rows = await queryRows<{ id: string }>(
    db,
    `select id from syncline.records where integration_id = $1 and model = $2 and deleted_at is null
     except select record_id from syncline.files where integration_id = $1 and model = $2 order by id`,
    [key.integrationId, key.model],
  );
  return rows.map(({ id }) => id);
}

export async function saveChunk(
  tx: Transaction,
  key: ModelKey,
  recordId: string,
  position: number,
  bytes: Buffer,
): Promise<void> {
  await execute(tx, 'insert into syncline.file_chunks values ($1, $2, $3, $4, $5)', [
    key.integrationId,
    key.model,
    recordId,
    position,
    bytes,
  ]);
}

export async function markWhole(
  tx: Transaction,
  key: ModelKey,
  recordId: string,
  file: StoredFile,
): Promise<void> {
  await execute(tx, 'insert into syncline.files values ($1, $2, $3, $4, $5, $6)', [
    key.integrationId,
    key.model,
    recordId,
    file.contentType,
    file.size,
    file.chunks,
  ]);
}

export async function deleteFiles(tx: Transaction, key: ModelKey, recordIds: string[]): Promise<void> {
  for (const table of ['files', 'file_chunks'])
    await execute(
      tx,
      `delete from syncline.${table} where integration_id = $1 and model = $2 and record_id = any($3)`,
      [key.integrationId, key.model, recordIds],
    );
}

export function findFile(db: Queryable, key: ModelKey, recordId: string): Promise<StoredFile | undefined> {
  return queryRow(
    db,
    `select content_type as "contentType", size, chunks from syncline.files where ${OF_RECORD}`,
    [key.integrationId, key.model, recordId],
  );
}

export async function* readChunks(
  db: Queryable,
  key: ModelKey,
  recordId: string,
  { chunks }: StoredFile,
): AsyncGenerator<Buffer> {
  const sql = `select bytes from syncline.file_chunks where ${OF_RECORD} and position = $4`;
  for (let position = 0; position < chunks; position++)
    yield (await queryOne<{ bytes: Buffer }>(db, sql, [key.integrationId, key.model, recordId, position]))
      .bytes;
}

import { randomUUID } from 'node:crypto';
import { FieldPaths, withNullAt } from '../../core/changes/field-paths.js';
import { findSpelling } from '../../core/changes/spelling.js';
import { chosenKeyFields, type IntegrationConfig } from '../../core/integrations/config.js';
import { parseJson, stringifyJson, type Json } from '../../core/json.js';
import { execute, queryRow, type Queryable, type Transaction } from '../database.js';

/** A file as it was read. The file itself is not kept, since it may hold omitted fields. */
export interface Upload {
  rows: unknown[];
  isTable?: boolean;
  keyFields?: readonly string[];
  warnings?: string[];
}

/** Their names stay, or they would count as misspelt. A key's values stay too, as they do in records' ids. */
function withoutOmittedValues(upload: Upload, config: IntegrationConfig): Upload {
  const keys = [...chosenKeyFields(config), ...(upload.keyFields ?? [])];
  const omitted = config.omit_fields.filter((name) => !findSpelling(name, keys));
  const headers = upload.isTable ? Object.keys(upload.rows[0] ?? {}) : [];
  const paths = new FieldPaths([...omitted, ...headers.filter((header) => findSpelling(header, omitted))]);
  return paths.isEmpty
    ? upload
    : { ...upload, rows: upload.rows.map((row) => withNullAt(row as Json, paths)) };
}

export async function saveUpload(
  tx: Transaction,
  integrationId: string,
  config: IntegrationConfig,
  upload: Upload,
): Promise<void> {
  await execute(
    tx,
    `insert into syncline.uploads values ($1, $2, $3)
     on conflict (integration_id) do update set id = excluded.id, page = excluded.page`,
    [integrationId, randomUUID(), stringifyJson(withoutOmittedValues(upload, config))],
  );
}

/** `upload` is absent if the latest is the one that is known already. */
export async function findUpload(
  db: Queryable,
  integrationId: string,
  knownId: string | null = null,
): Promise<{ id: string; upload?: Upload } | undefined> {
  const row = await queryRow<{ id: string; page: string | null }>(
    db,
    'select id, case when id::text is distinct from $2 then page end as page from syncline.uploads where integration_id = $1',
    [integrationId, knownId],
  );
  return (
    row && { id: row.id, upload: row.page === null ? undefined : (parseJson(row.page) as unknown as Upload) }
  );
}

export async function eraseFromUpload(
  tx: Transaction,
  integrationId: string,
  config: IntegrationConfig,
): Promise<void> {
  const upload = (await findUpload(tx, integrationId))?.upload;
  if (upload) await saveUpload(tx, integrationId, config, upload);
}

export async function deleteUpload(tx: Transaction, integrationId: string): Promise<void> {
  await execute(tx, 'delete from syncline.uploads where integration_id = $1', [integrationId]);
}

/** A candidate's email, answers and files, and the screenshot that shows them. Each is sealed to its application. */
import type { Entry } from '../../core/apply/application.js';
import type { Vault } from '../access/vault.js';
import { execute, queryOne, queryRow, type Database, type Queryable, type Transaction } from '../database.js';
import { deleteInBatches } from '../housekeeping/erasure.js';

export interface CandidateData extends Entry {
  email: string;
  /** Sealed apart from the answers, so that a search need not open files. */
  name?: string;
}

const owner = (id: string, part: 'email' | 'name' | 'entry' | 'screenshot') => `application ${id} (${part})`;

export async function saveCandidateData(
  tx: Transaction,
  vault: Vault,
  id: string,
  { email, name, ...entry }: CandidateData,
): Promise<void> {
  await execute(
    tx,
    `insert into syncline.candidate_data (application_id, sealed_email, sealed_entry, sealed_name) values ($1, $2, $3, $4)
     on conflict (application_id) do update set sealed_email = $2, sealed_entry = $3, sealed_name = $4`,
    [
      id,
      vault.seal(email, owner(id, 'email')),
      vault.seal(entry, owner(id, 'entry')),
      name ? vault.seal(name, owner(id, 'name')) : null,
    ],
  );
}

export function openText(vault: Vault, id: string, part: 'email' | 'name', sealed: string): string {
  return vault.open(sealed, owner(id, part));
}

export async function readEmail(db: Queryable, vault: Vault, id: string): Promise<string> {
  const sql = 'select sealed_email as sealed from syncline.candidate_data where application_id = $1';
  return openText(vault, id, 'email', (await queryOne<{ sealed: string }>(db, sql, [id])).sealed);
}

/** For an application whose data has not been erased, as that of a PENDING one never is. */
export async function readCandidateData(db: Queryable, vault: Vault, id: string): Promise<CandidateData> {
  const { email, entry } = await queryOne<{ email: string; entry: string }>(
    db,
    'select sealed_email as email, sealed_entry as entry from syncline.candidate_data where application_id = $1',
    [id],
  );
  return { email: openText(vault, id, 'email', email), ...vault.open<Entry>(entry, owner(id, 'entry')) };
}

/** Without one, it removes that of an earlier attempt, which would mislead. */
export async function saveScreenshot(
  tx: Transaction,
  vault: Vault,
  id: string,
  jpeg?: Buffer,
): Promise<void> {
  await execute(tx, 'update syncline.candidate_data set sealed_screenshot = $2 where application_id = $1', [
    id,
    jpeg && vault.seal(jpeg.toString('base64'), owner(id, 'screenshot')),
  ]);
}

export async function readScreenshot(db: Queryable, vault: Vault, id: string): Promise<Buffer | undefined> {
  const sql = 'select sealed_screenshot as sealed from syncline.candidate_data where application_id = $1';
  const { sealed } = (await queryRow<{ sealed: string | null }>(db, sql, [id])) ?? {};
  return sealed ? Buffer.from(vault.open<string>(sealed, owner(id, 'screenshot')), 'base64') : undefined;
}

/** Of the applications that reached their final status before a time. */
export function eraseCandidateData(db: Database, before: Date): Promise<number> {
  const isOver = `exists (select from syncline.applications
    where id = application_id and status <> 'PENDING' and updated_at < $1)`;
  return deleteInBatches(db, 'candidate_data', isOver, [before]);
}

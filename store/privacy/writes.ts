import { stringifyJson } from '../../core/json.js';
import { normalizeEmail, type Directory } from '../../core/privacy/people.js';
import { showsRecord } from '../../core/write-results.js';
import type { WriteStatus } from '../../core/writes.js';
import type { Vault } from '../access/vault.js';
import { execute, type Queryable, type Transaction } from '../database.js';
import { listWrites, readOpenWrite } from '../writes/writes.js';
import type { RecordIds } from './find-people.js';

const WRITES_PER_READ = 500;

/** The writes that show one of these records, or are about this address. They are encrypted, so it reads them all. */
export async function findWritesAbout(
  db: Queryable,
  vault: Vault,
  directory: Directory,
  records: RecordIds,
  email?: string,
): Promise<WriteStatus[]> {
  const shown = [...records].flatMap(([model, ids]) =>
    ids.flatMap((id) => [
      { model, id },
      ...directory.listsOf(model).map((list) => ({ model: list, id: directory.idOf(list, id) })),
    ]),
  );
  const address = email && normalizeEmail(email);
  async function isTheirs({ id, action, status, about, result }: WriteStatus): Promise<boolean> {
    const models = { changed: directory.modelsChangedBy(action), models: directory.models };
    if (shown.some((record) => showsRecord(result ?? undefined, record, models))) return true;
    const request =
      status === 'PENDING' || status === 'UNKNOWN' ? (await readOpenWrite(db, vault, id)).request : null;
    return (
      address !== undefined &&
      stringifyJson([about, result, request]).toLowerCase().includes(JSON.stringify(address))
    );
  }

  const found: WriteStatus[] = [];
  let before: string | undefined;
  do {
    const page = await listWrites(db, vault, [directory.integrationId], { before, limit: WRITES_PER_READ });
    for (const { seq, ...write } of page) if (await isTheirs(write)) found.push(write);
    before = page[WRITES_PER_READ - 1]?.seq;
  } while (before);
  return found;
}

/** One that is not sent yet never will be: its workflow ends once it finds it gone. */
export async function discardWrites(tx: Transaction, ids: string[]): Promise<void> {
  await execute(
    tx,
    `with discarded as (delete from syncline.writes where id = any($1) returning id, status)
     insert into syncline.wakeups select 'write', id, 'command' from discarded
     where status in ('PENDING', 'UNKNOWN') on conflict do nothing`,
    [ids],
  );
}

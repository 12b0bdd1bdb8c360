import {
  corrected,
  subjectsOf,
  type Affected,
  type QuestionCorrection,
  type SiteCorrections,
} from '../../core/forms/corrections.js';
import type { Form } from '../../core/forms/model.js';
import { execute, queryRows, type Queryable, type Transaction } from '../database.js';
import { jsonb } from '../storable.js';
import { findLatestRevision, saveRevision, type Revision } from './revisions.js';

const BUTTON = 'button';
const CONFIRMATION = 'confirmation ';

/** The doubts about the posting `item` that no operator has accepted for its site. */
export const UNREVIEWED = `array(select doubt from unnest(item.doubts) as doubt where not exists (
  select from syncline.form_corrections where career_site_id = item.career_site_id and subject = 'doubt ' || md5(doubt)))`;

export async function readCorrections(db: Queryable, siteId: string): Promise<SiteCorrections> {
  const rows = await queryRows<{ subject: string; correction: QuestionCorrection }>(
    db,
    'select subject, correction from syncline.form_corrections where career_site_id = $1',
    [siteId],
  );
  const fields = new Map(rows.map(({ subject, correction }) => [subject, correction]));
  const confirmations = [...fields.keys()].flatMap((subject) =>
    subject.startsWith(CONFIRMATION) ? subject.slice(CONFIRMATION.length) : [],
  );
  return { fields, button: fields.get(BUTTON)?.label ?? null, confirmations };
}

/** Parsers share this lock, so that no form is published under corrections that are being changed. */
export async function lockSite(
  tx: Transaction,
  siteId: string,
  mode: 'share' | 'no key update',
): Promise<void> {
  await execute(tx, `select from syncline.career_sites where id = $1 for ${mode}`, [siteId]);
}

export async function saveCorrection(
  tx: Transaction,
  siteId: string,
  subject: string,
  correction: QuestionCorrection | null,
): Promise<void> {
  await execute(tx, 'delete from syncline.form_corrections where career_site_id = $1 and subject = $2', [
    siteId,
    subject,
  ]);
  if (correction)
    await execute(tx, 'insert into syncline.form_corrections values ($1, $2, $3)', [
      siteId,
      subject,
      jsonb(correction),
    ]);
}

export function saveButton(tx: Transaction, siteId: string, label: string | null): Promise<void> {
  return saveCorrection(tx, siteId, BUTTON, label === null ? null : { label });
}

export async function saveConfirmation(tx: Transaction, siteId: string, page: string): Promise<void> {
  await execute(tx, "insert into syncline.form_corrections values ($1, $2, '{}') on conflict do nothing", [
    siteId,
    CONFIRMATION + page,
  ]);
}

export async function forgetConfirmations(tx: Transaction, siteId: string): Promise<void> {
  await execute(tx, 'delete from syncline.form_corrections where career_site_id = $1 and subject ^@ $2', [
    siteId,
    CONFIRMATION,
  ]);
}

/** The fields of the site's other postings that share these subjects. */
export async function findAffected(
  db: Queryable,
  siteId: string,
  postingId: string,
  keys: string[],
): Promise<Affected[]> {
  const postings = await queryRows<{ id: string; url: string; form: Form }>(
    db,
    `select id, url, coalesce(form_as_read, form) as form from syncline.postings
     join syncline.form_revisions on (posting_id, form_revisions.revision) = (id, postings.revision)
     where career_site_id = $1 and id <> $2 and availability <> 'ARCHIVED' order by id`,
    [siteId, postingId],
  );
  return postings.flatMap(({ id, url, form }) =>
    subjectsOf(form)
      .filter(({ key }) => keys.includes(key))
      .map(({ question, follows }) => ({
        posting_id: id,
        url,
        label: question.label,
        follows: follows?.label ?? null,
      })),
  );
}

export async function acceptDoubts(tx: Transaction, postingId: string): Promise<void> {
  await execute(
    tx,
    `insert into syncline.form_corrections
     select career_site_id, 'doubt ' || md5(doubt), '{}' from syncline.postings, unnest(doubts) as doubt where id = $1
     on conflict do nothing`,
    [postingId],
  );
}

/** Stores a reading with its corrections. Returns its revision, which is new only if the form is. */
export async function publishForm(
  tx: Transaction,
  postingId: string,
  { driver, asRead, recipe }: Omit<Revision, 'form'>,
  corrections: SiteCorrections,
): Promise<number> {
  const next = {
    driver,
    asRead,
    recipe,
    form: corrected(asRead, driver, corrections),
  };
  const latest = await findLatestRevision(tx, postingId);
  const contentOf = (revision: Revision) => JSON.stringify([revision.driver, revision.asRead, revision.form]);
  const revision = (latest?.revision ?? 0) + (latest && contentOf(latest) === contentOf(next) ? 0 : 1);
  await saveRevision(tx, { postingId, revision }, next);
  return revision;
}

/** Brings the site's other forms in line, archived ones aside: they are read again before they are used. */
export async function republishSite(tx: Transaction, siteId: string, postingId: string): Promise<void> {
  const corrections = await readCorrections(tx, siteId);
  const postings = await queryRows<{ id: string }>(
    tx,
    `select id from syncline.postings where career_site_id = $1 and (availability <> 'ARCHIVED' or id = $2) order by id`,
    [siteId, postingId],
  );
  for (const { id } of postings) {
    const latest = await findLatestRevision(tx, id);
    if (!latest) continue;
    const form = corrected(latest.asRead, latest.driver, corrections);
    if (JSON.stringify(form) === JSON.stringify(latest.form)) continue;
    const revision = latest.revision + 1;
    await saveRevision(tx, { postingId: id, revision }, { ...latest, form });
    await execute(
      tx,
      'update syncline.postings set revision = $2, updated_at = clock_timestamp() where id = $1',
      [id, revision],
    );
  }
}

/** What a visitor does on the connect page. */
import { tokensInMemory } from '../../connectors/engine/in-memory.js';
import { openAccess } from '../../connectors/engine/open.js';
import type { UploadedFile } from '../../connectors/engine/provider.js';
import { tryAccess } from '../../connectors/engine/try-access.js';
import { keyOf } from '../../core/changes/keys.js';
import { findSpelling } from '../../core/changes/spelling.js';
import type { Offer } from '../../core/connect-links.js';
import { ConflictError, InputError } from '../../core/errors.js';
import type { Problem } from '../../core/integrations/problems.js';
import { isJsonObject } from '../../core/json.js';
import { closing, partsOf, type Rows } from '../../core/parts.js';
import { DEFAULT_PRIVACY, termsOf } from '../../core/privacy/settings.js';
import { completeMapping } from '../../core/unified/columns/suggest.js';
import { parseInput } from '../../core/validation.js';
import { countTry, type ConnectLink } from '../../store/access/connect-links.js';
import { getIntegration, openCredentials } from '../../store/integrations.js';
import { rateBudgets } from '../../store/providers/rate-budgets.js';
import type { ServerDependencies } from '../dependencies.js';
import { ApiError } from '../errors.js';
import { requireSameAccount } from '../privacy/account.js';
import { storeUpload } from '../privacy/uploads.js';
import { asApiError } from '../provider-access.js';
import { choiceOf } from './choices.js';
import { LIST_OF_FILE } from './offers.js';
import { isBound, saveThroughLink, scopeOfOffer } from './save.js';
import { setupOf } from './setup.js';

/** A link must not serve to guess at keys. */
const MOST_TRIES = 30;

export interface Entered {
  provider: string;
  credentials: Record<string, string | boolean>;
  settings: Record<string, string | boolean>;
}

export async function spendTry({ db }: ServerDependencies, link: ConnectLink): Promise<void> {
  if ((await countTry(db, link.id)) > MOST_TRIES)
    throw new ApiError(429, null, 'This link has had too many tries. Ask whoever sent it for a new one.');
}

/** Tries the credentials, and saves them only if nothing is missing. Returns what is. */
export async function connectByCredentials(
  deps: ServerDependencies,
  link: ConnectLink,
  entered: Entered,
): Promise<Problem[]> {
  const { db, vault } = deps;
  const { offer, ...asked } = await choiceOf(deps, link, 'credentials', entered.provider);
  for (const part of ['credentials', 'settings'] as const) {
    const stray = Object.keys(entered[part]).find(
      (name) => !asked[part].some((field) => field.name === name),
    );
    if (stray !== undefined) throw new InputError(`${part}.${stray}: This link does not let you set it.`);
    // Otherwise a relink would pass on the stored credentials, and open the integration to anyone who has it.
    const missing = asked[part].find(({ name, required }) => required && !entered[part][name]);
    if (missing) throw new InputError(`${part}.${missing.name}: Fill this in.`);
  }
  if (isBound(link) && Object.keys(entered.credentials).length === 0)
    throw new InputError('Fill in the new credentials.');
  await spendTry(deps, link);

  const current = isBound(link) ? await getIntegration(db, link.plan.integrationId) : undefined;
  const stored = current ? openCredentials(vault, current) : {};
  const connection = {
    ...offer,
    credentials: { ...stored, ...offer.credentials, ...entered.credentials },
    settings: { ...offer.settings, ...entered.settings },
  };
  const opened = openAccess(deps, { ...connection, budgets: rateBudgets(db), tokens: tokensInMemory() });
  const problems = await tryAccess(opened, offer.models).catch(asApiError);
  if (problems.length > 0) return problems;
  if (current) await requireSameAccount(deps, current, connection);
  await saveThroughLink(deps, link, connection);
  return [];
}

/** The caller must close `upload`. */
export async function readFile(
  deps: ServerDependencies,
  link: ConnectLink,
  file: UploadedFile,
  sheet?: string,
) {
  const { offer, definition } = await choiceOf(deps, link, 'file');
  const settings = { ...offer.settings, ...(sheet && { sheet }) };
  const page = await definition.uploads?.read(file, parseInput(definition.settings, settings, 'settings'));
  if (!page?.rows.some(isJsonObject)) throw new InputError('The file has no rows. Export it again.');
  return { offer: { ...offer, settings }, upload: page };
}

/** The first file makes a feed. */
export async function connectByFile(
  deps: ServerDependencies,
  link: ConnectLink,
  file: UploadedFile,
  sheet?: string,
): Promise<void> {
  await spendTry(deps, link);
  const { offer, upload } = await readFile(deps, link, file, sheet);
  const { integrationId: id } = link.plan;
  await closing(upload, async () => {
    if (!isBound(link))
      return saveThroughLink(deps, link, await mappedByHeaders(deps, link, offer, upload), async (tx) =>
        storeUpload(deps, tx, await getIntegration(tx, id), upload),
      );
    if ((await setupOf(deps, link))?.view.isPending) throw new ConflictError('Choose what to share first.');
    await deps.client.integrations.upload(id, (tx, claimed) => storeUpload(deps, tx, claimed, upload));
  });
}

/** The offer with the mapping and the key that a file's headers suggest. */
export async function mappedByHeaders(deps: ServerDependencies, link: ConnectLink, offer: Offer, file: Rows) {
  const mapping = completeMapping({ list: LIST_OF_FILE[link.plan.category] }, file.rows.filter(isJsonObject));
  // A key's values become ids, so it must be a field that may be stored.
  const terms = termsOf({ ...DEFAULT_PRIVACY, ...offer }, await scopeOfOffer(deps, offer));
  const mayBeKey = (field: string) =>
    !terms.omit.includes(field) &&
    (field !== 'work_email' || (terms.keep[mapping.list]?.includes(field) ?? true));
  const mapped = { ...offer, settings: { ...offer.settings, mapping } };
  for (const field of ['employee_number', 'job_code', 'work_email'].filter(mayBeKey)) {
    const column = mapping.fields[field];
    if (column && !findSpelling(column, terms.omit) && (await isUnique(file, column)))
      return { ...mapped, key_fields: [column] };
  }
  return { ...mapped, key_fields: [] };
}

async function isUnique(file: Rows, column: string): Promise<boolean> {
  const keys = new Set<string>();
  for await (const rows of partsOf(file))
    for (const key of rows.filter(isJsonObject).map((row) => keyOf(row, [column])))
      if (key === undefined || keys.size === keys.add(key).size) return false;
  return true;
}

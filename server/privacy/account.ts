/** Binds an integration to its account. Few providers say whose a key is, so the evidence is the records that it shows. */
import { ProviderError, RateLimitWait } from '../../connectors/engine/errors.js';
import { tokensInMemory } from '../../connectors/engine/in-memory.js';
import { openAccess } from '../../connectors/engine/open.js';
import { keyFieldsOfModel } from '../../connectors/engine/privacy/relations.js';
import { unifiedOf } from '../../connectors/engine/provider.js';
import { readLive } from '../../connectors/engine/read-live.js';
import type { Connection } from '../../connectors/engine/transport.js';
import { modelOfList } from '../../connectors/engine/unified.js';
import { areEqual } from '../../core/changes/equality.js';
import { keyOf } from '../../core/changes/keys.js';
import { SECOND } from '../../core/duration.js';
import { ConflictError } from '../../core/errors.js';
import { chosenKeyFields, type IntegrationPatch } from '../../core/integrations/config.js';
import type { Integration } from '../../core/integrations/integration.js';
import type { JsonObject } from '../../core/json.js';
import { PEOPLE } from '../../core/privacy/people.js';
import { areSame } from '../../core/privacy/policy.js';
import type { Tokens } from '../../core/tokens.js';
import { getIntegration, openCredentials } from '../../store/integrations.js';
import { rateBudgets } from '../../store/providers/rate-budgets.js';
import { listRecords, readRecords, recordIdOf } from '../../store/sync/records.js';
import { accountUnchecked, VisitorError } from '../connect-links/notices.js';
import type { ServerDependencies } from '../dependencies.js';
import { changedSetup } from '../integration-setup.js';

const ENOUGH_MS = 15 * SECOND;
/** Of the values of the records whose ids match. Two companies' employee 7 agree in some, such as their status. */
const SAME_SHARE = 0.8;
const TELLING_VALUES = 10;
const UNIQUE_ID_LENGTH = 7;

type Verdict = 'same' | 'other' | 'unknown';

/** For an operator's change. Credentials that do not work yet are taken, as they always were. */
export async function refuseOtherAccount(
  deps: ServerDependencies,
  id: string,
  patch: IntegrationPatch,
): Promise<void> {
  const { webhook_secret, ...credentials } = patch.credentials ?? {};
  const current = await getIntegration(deps.db, id);
  const { scope } = unifiedOf(deps.catalog.get(current.provider), current.config.settings) ?? {};
  const settings = Object.entries(patch.settings ?? {}).filter(
    ([name, value]) => name !== scope?.setting && !areSame(value, current.config.settings[name]),
  );
  if (Object.keys(credentials).length + settings.length === 0) return;
  const setup = changedSetup(deps, current, patch);
  const connection = { credentials: openCredentials(deps.vault, setup), settings: setup.config.settings };
  // Trying a refresh token would spend it.
  if (connection.credentials.refresh_token || (await compareAccount(deps, current, connection)) !== 'other')
    return;
  throw new ConflictError(
    `These credentials and settings show none of the records of ${id}, so they are of another account. To erase the mirror and move it there, send move_account: true, or add --move-account.`,
  );
}

/** For a visitor, who must not get at an integration with any key of their own. */
export async function requireSameAccount(
  deps: ServerDependencies,
  integration: Integration,
  connection: Connection,
  granted?: Tokens,
): Promise<void> {
  const verdict = await compareAccount(deps, integration, connection, granted);
  if (verdict === 'other')
    throw new VisitorError(
      409,
      { code: 'other_account' },
      'These credentials are of another account than the one that is connected. Nothing was saved. Use credentials of the same account, or ask whoever sent this link to move it.',
    );
  if (verdict === 'unknown') throw accountUnchecked();
}

/** `unknown` if the provider does not answer, or too little is stored to tell. A mirror without records takes any account. */
async function compareAccount(
  deps: ServerDependencies,
  integration: Integration,
  connection: Connection,
  granted?: Tokens,
): Promise<Verdict> {
  const { db, catalog } = deps;
  const { id: integrationId, config } = integration;
  const provider = catalog.get(integration.provider);
  const unified = unifiedOf(provider, config.settings);
  // Lists of definitions, such as stages, are alike in every account.
  const telling = [...Object.keys(PEOPLE), 'ats_jobs', 'ats_applications'].flatMap(
    (list) => modelOfList(unified, list) ?? [],
  );
  const synced = config.models.filter(
    (model) => !provider.models[model]?.isSnapshot && !provider.models[model]?.isAppendOnly,
  );
  const models = synced.some((model) => telling.includes(model))
    ? [...new Set(telling)].filter((model) => synced.includes(model))
    : synced;

  const opened = openAccess(
    deps,
    { ...connection, provider: provider.name, budgets: rateBudgets(db), tokens: tokensInMemory(granted) },
    { patienceMs: ENOUGH_MS },
  );
  const stopAt = Date.now() + ENOUGH_MS;
  let verdict: Verdict = 'same';
  for (const model of models) {
    const key = { integrationId, model };
    if ((await listRecords(db, key, { limit: 1 })).length === 0) continue;
    const keyFields =
      chosenKeyFields(config).length > 0 ? chosenKeyFields(config) : keyFieldsOfModel(provider, model);
    try {
      for await (const { rows } of readLive(opened, model)) {
        const shown = new Map(rows.map((row) => [recordIdOf(keyOf(row, keyFields) ?? ''), row]));
        const stored = [...(await readRecords(db, key, [...shown.keys()])).values()];
        const found =
          stored.length > 0 ? judge(stored.map(({ id, data }) => [id, data, shown.get(id) ?? {}])) : 'other';
        if (found === 'same') return found;
        if (verdict !== 'unknown') verdict = found;
        if (Date.now() > stopAt) break;
      }
    } catch (error) {
      if (!(error instanceof ProviderError || error instanceof RateLimitWait)) throw error;
      return verdict === 'other' ? verdict : 'unknown';
    }
  }
  return verdict;
}

/** Short ids match by chance, so those records must also agree in values that tell people apart. */
function judge(matches: [id: string, stored: JsonObject, shown: JsonObject][]): Verdict {
  // Times of change move by themselves.
  const isCompared = (field: string) =>
    !/(^|_)id$|Id$|^(updated|changed|write|last_?(modified|activity|changed))/i.test(field);
  const compared = matches.flatMap(([, stored, shown]) =>
    Object.entries(stored).flatMap(([field, value]) =>
      typeof value === 'string' && value !== '' && shown[field] != null && isCompared(field)
        ? { value, agrees: areEqual(value, shown[field]) }
        : [],
    ),
  );
  const agreeing = compared.filter(({ agrees }) => agrees).map(({ value }) => value);
  if (agreeing.length < SAME_SHARE * compared.length) return 'other';
  const isTelling = new Set(agreeing).size >= Math.min(matches.length, TELLING_VALUES);
  return isTelling || matches.some(([id]) => id.length >= UNIQUE_ID_LENGTH) ? 'same' : 'unknown';
}

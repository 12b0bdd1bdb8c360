import { Intake } from '../../connectors/engine/privacy/intake.js';
import { policyOf } from '../../connectors/engine/privacy/policy.js';
import { sieveUpload } from '../../connectors/engine/privacy/uploads.js';
import { chosenKeyFields } from '../../core/integrations/config.js';
import type { Integration } from '../../core/integrations/integration.js';
import type { Upload } from '../../core/uploads.js';
import type { Transaction } from '../../store/database.js';
import { addToErasure, readSuppressions } from '../../store/privacy/person-erasures.js';
import { findFormerKeys } from '../../store/sync/former-keys.js';
import { readModelStates } from '../../store/sync/model-states.js';
import { findLiveIds } from '../../store/sync/records.js';
import { forgetStagedPages } from '../../store/sync/staged-pages.js';
import { saveUpload } from '../../store/sync/uploads.js';
import type { ServerDependencies } from '../dependencies.js';

/** Stores what may be stored of a file. The transaction has claimed the integration. */
export async function storeUpload(
  { catalog, vault }: ServerDependencies,
  tx: Transaction,
  integration: Integration,
  { rows, parts, isTable, keyFields, warnings, misread }: Upload,
): Promise<void> {
  const upload = { rows, parts, isTable, keyFields, warnings, misread };
  const provider = catalog.get(integration.provider);
  const [state] = await readModelStates(tx, integration);
  const { model = '', knownFields: known } = state ?? {};
  const key = { integrationId: integration.id, model };
  const progress = { ...integration.progress, policy: policyOf(provider, integration) };
  const suppressions = await readSuppressions(tx, vault, integration.id);
  const intake = new Intake(provider, { ...integration, progress }, model, {
    known,
    keys: upload.keyFields,
    suppressions,
    formerKeys: await findFormerKeys(tx, key, state, chosenKeyFields(integration.config), upload.misread),
  });
  // Where addresses are not stored, only now does it show which record an erasure was about.
  async function findStillStored(erasures: Map<string, string>): Promise<string[]> {
    const ids = await findLiveIds(tx, key, [...erasures.keys()]);
    for (const id of ids)
      await addToErasure(
        tx,
        erasures.get(id) ?? '',
        suppressions ? [suppressions.ofRecord(model, id)] : [],
        0,
      );
    return ids;
  }
  // The sync of an earlier file need not go on.
  await forgetStagedPages(tx, key);
  await saveUpload(tx, key, sieveUpload(intake, upload, Date.now(), findStillStored));
}

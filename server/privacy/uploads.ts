import { Intake } from '../../connectors/engine/privacy/intake.js';
import { policyOf } from '../../connectors/engine/privacy/policy.js';
import { erasuresIn, sieveUpload } from '../../connectors/engine/privacy/uploads.js';
import type { Integration } from '../../core/integrations/integration.js';
import type { Upload } from '../../core/uploads.js';
import type { Transaction } from '../../store/database.js';
import { addToErasure, readSuppressions } from '../../store/privacy/person-erasures.js';
import { readModelStates } from '../../store/sync/model-states.js';
import { findLiveIds } from '../../store/sync/records.js';
import { saveUpload } from '../../store/sync/uploads.js';
import type { ServerDependencies } from '../dependencies.js';

/** Stores what may be stored of a file. The transaction has claimed the integration. */
export async function storeUpload(
  { catalog, vault }: ServerDependencies,
  tx: Transaction,
  integration: Integration,
  upload: Upload,
): Promise<void> {
  const provider = catalog.get(integration.provider);
  const [{ model = '', knownFields: known = undefined } = {}] = await readModelStates(tx, integration);
  const progress = { ...integration.progress, policy: policyOf(provider, integration) };
  const suppressions = await readSuppressions(tx, vault, integration.id);
  const intake = new Intake(provider, { ...integration, progress }, model, {
    known,
    keys: upload.keyFields,
    suppressions,
  });
  const key = { integrationId: integration.id, model };
  // Where addresses are not stored, only now does it show which record an erasure was about.
  const erasures = erasuresIn(intake, upload);
  const stillStored = await findLiveIds(tx, key, [...erasures.keys()]);
  for (const id of stillStored)
    await addToErasure(tx, erasures.get(id) ?? '', suppressions ? [suppressions.ofRecord(model, id)] : [], 0);
  await saveUpload(tx, key, await sieveUpload(intake, upload, Date.now(), { stillStored }));
}

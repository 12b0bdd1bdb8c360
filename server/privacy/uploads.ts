import { Intake } from '../../connectors/engine/privacy/intake.js';
import { policyOf } from '../../connectors/engine/privacy/policy.js';
import { sieveUpload } from '../../connectors/engine/privacy/uploads.js';
import type { Integration } from '../../core/integrations/integration.js';
import type { Upload } from '../../core/uploads.js';
import type { Transaction } from '../../store/database.js';
import { readSuppressions } from '../../store/privacy/person-erasures.js';
import { readModelStates } from '../../store/sync/model-states.js';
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
  await saveUpload(
    tx,
    { integrationId: integration.id, model },
    await sieveUpload(intake, upload, Date.now()),
  );
}

import { Intake } from '../../connectors/engine/privacy/intake.js';
import { sieveUpload } from '../../connectors/engine/privacy/uploads.js';
import { chosenKeyFields } from '../../core/integrations/config.js';
import type { Suppressed } from '../../core/privacy/people.js';
import type { Transaction } from '../../store/database.js';
import { findFormerKeys } from '../../store/sync/former-keys.js';
import { forgetStagedPages } from '../../store/sync/staged-pages.js';
import { findUpload, saveUpload } from '../../store/sync/uploads.js';
import type { Projection } from '../projection/projection.js';

/** Sieves the stored upload again, by today's policy. A large file that is being synced is read again. */
export async function eraseFromUpload(
  tx: Transaction,
  { integration, provider, models: [state], now }: Projection,
  suppressions?: Suppressed,
): Promise<void> {
  await forgetStagedPages(tx, { integrationId: integration.id });
  const upload = provider?.uploads && (await findUpload(tx, integration.id))?.upload;
  if (!upload || !state) return;
  const key = { integrationId: integration.id, model: state.model };
  const intake = new Intake(provider, integration, state.model, {
    known: state.knownFields,
    keys: upload.keyFields,
    suppressions,
    formerKeys: await findFormerKeys(tx, key, state, chosenKeyFields(integration.config), upload.misread),
  });
  await saveUpload(tx, key, sieveUpload(intake, upload, now()));
}

import { Intake } from '../../connectors/engine/privacy/intake.js';
import { sieveUpload } from '../../connectors/engine/privacy/uploads.js';
import type { Suppressed } from '../../core/privacy/people.js';
import type { Transaction } from '../../store/database.js';
import { findUpload, saveUpload } from '../../store/sync/uploads.js';
import type { Projection } from '../projection/projection.js';

/** Sieves the stored upload again, by today's policy. */
export async function eraseFromUpload(
  tx: Transaction,
  { integration, provider, models: [state], now }: Projection,
  suppressions?: Suppressed,
): Promise<void> {
  const upload = provider?.uploads && (await findUpload(tx, integration.id))?.upload;
  if (!upload || !state) return;
  const intake = new Intake(provider, integration, state.model, {
    known: state.knownFields,
    keys: upload.keyFields,
    suppressions,
  });
  await saveUpload(
    tx,
    { integrationId: integration.id, model: state.model },
    await sieveUpload(intake, upload, now()),
  );
}

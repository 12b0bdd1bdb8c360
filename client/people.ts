import { SECOND } from '../core/duration.js';
import { ConflictError, NotFoundError } from '../core/errors.js';
import type { Integration } from '../core/integrations/integration.js';
import type { Person, PersonErasure } from '../core/privacy/people.js';
import type { Vault } from '../store/access/vault.js';
import type { Transaction } from '../store/database.js';
import { claimExistingIntegration, saveProgress } from '../store/integrations.js';
import {
  deleteErasure,
  getErasure,
  readSuppressions,
  requestErasure,
} from '../store/privacy/person-erasures.js';
import { readModelStates, saveModelStates } from '../store/sync/model-states.js';
import { submitRequest } from '../store/sync/requests.js';
import type { Wake } from '../store/wakeups.js';
import type { ClientContext } from './context.js';
import { poll } from './poll.js';

/** @internal Commands about one person. They need the encryption key, so users send them through the HTTP API. */
export class People {
  constructor(private readonly context: ClientContext) {}

  /** With `mustFetch`, the mirror lacks the addresses, so only a fetch of everyone finds the person. */
  async erase(
    vault: Vault,
    id: string,
    person: Person,
    { mustFetch = false, waitMs = 10 * SECOND } = {},
  ): Promise<PersonErasure> {
    const { db, signaller } = this.context;
    const erasure = await signaller.transaction(async (tx, wake) => {
      const integration = await claimExistingIntegration(tx, id);
      await saveProgress(tx, id, { ...integration.progress, hasErasedPeople: true, isErasingPeople: true });
      await (mustFetch ? fetchAgain(tx, wake, integration) : wake({ kind: 'integration', id }));
      return requestErasure(tx, vault, id, person);
    });
    const giveUpAt = Date.now() + waitMs;
    return poll(async () => {
      const latest = await getErasure(db, id, erasure.id);
      return latest.status === 'COMPLETED' || Date.now() >= giveUpAt ? latest : undefined;
    });
  }

  /** The next fetch, which begins at once, brings the person back. */
  lift(vault: Vault, id: string, which: Person | { erasureId: string }): Promise<PersonErasure> {
    return this.context.signaller.transaction(async (tx, wake) => {
      const integration = await claimExistingIntegration(tx, id);
      const suppressions = await readSuppressions(tx, vault, id);
      const erasureId =
        'erasureId' in which ? which.erasureId : suppressions?.erasures.get(suppressions.ofPerson(which));
      if (!erasureId) throw new NotFoundError(`Nobody was erased from ${id} by this address or id.`);
      const erasure = await getErasure(tx, id, erasureId);
      if (erasure.status === 'PENDING')
        throw new ConflictError('The erasure is still under way. Lift it once it is complete.');
      await deleteErasure(tx, erasureId);
      await fetchAgain(tx, wake, integration);
      return erasure;
    });
  }
}

async function fetchAgain(tx: Transaction, wake: Wake, integration: Integration): Promise<void> {
  const models = await readModelStates(tx, integration);
  await saveModelStates(
    tx,
    integration.id,
    models.map((state) => ({ ...state, wanted: 'full', listing: null, bookmark: null })),
  );
  await submitRequest(tx, wake, integration.id, { kind: 'reconfigure', refetch: integration.config.models });
}

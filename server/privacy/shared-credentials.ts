import { canonicalText } from '../../core/changes/equality.js';
import { reaches, type Rights } from '../../core/api-keys.js';
import type { Integration } from '../../core/integrations/integration.js';
import type { JsonObject } from '../../core/json.js';
import { UnreadableSecretError } from '../../store/access/vault.js';
import { listSealedCredentials, openCredentials } from '../../store/integrations.js';
import type { ServerDependencies } from '../dependencies.js';

const MOST_REMEMBERED = 50_000;

/** Returns a test of whether an integration's credentials also open a customer that the caller may not see. */
export function sharingTest({
  db,
  catalog,
  vault,
}: ServerDependencies): (integration: Integration, caller: Rights) => Promise<boolean> {
  // Opening thousands of credentials for each call would hold up the server.
  const digests = new Map<string, string | null>();

  return async (integration, caller) => {
    const provider = catalog.get(integration.provider);
    function digestOf(other: Pick<Integration, 'id' | 'sealedCredentials'>): string | null {
      if (digests.size > MOST_REMEMBERED) digests.clear();
      let digest = digests.get(other.sealedCredentials);
      try {
        if (digest !== undefined) return digest;
        const { webhook_secret, on_behalf_of, ...used } = catalog.withDefaults(
          provider,
          'credentials',
          openCredentials(vault, other),
        );
        digest = Object.keys(used).length > 0 ? vault.digest(canonicalText(used as JsonObject)) : null;
      } catch (error) {
        if (!(error instanceof UnreadableSecretError)) throw error;
      }
      digests.set(other.sealedCredentials, digest ?? null);
      return digest ?? null;
    }
    if (provider.sharesCredentials ?? provider.toolOf) return true;
    const own = digestOf(integration);
    return (
      own !== null &&
      (await listSealedCredentials(db, provider.name)).some(
        (other) => !reaches(caller, other.id) && digestOf(other) === own,
      )
    );
  };
}

import { ProviderError, RateLimitWait } from '../connectors/engine/errors.js';
import { KEEP_ALIVE_MS, type TokenSession } from '../connectors/engine/token-session.js';
import { MINUTE } from '../core/duration.js';
import type { Integration } from '../core/integrations/integration.js';
import { UnreadableSecretError } from '../store/access/vault.js';
import { findIntegration, openCredentials } from '../store/integrations.js';
import { insertRequest } from '../store/sync/requests.js';
import { activityClock } from './clock.js';
import type { Dependencies } from './dependencies.js';
import { withHeartbeat } from './heartbeat.js';
import { openProvider } from './open-provider.js';

const RETRY_MS = 10 * MINUTE;

export function needsKeepAlive({ catalog, vault }: Dependencies, integration: Integration): boolean {
  if (!catalog.find(integration.provider)?.oauth) return false;
  try {
    return openCredentials(vault, integration).refresh_token !== undefined;
  } catch (error) {
    // The next worker may have the right key.
    if (error instanceof UnreadableSecretError) return true;
    throw error;
  }
}

/** Renews an integration's refresh token before it lapses. */
export function keepAlive(
  deps: Dependencies,
  input: { integrationId: string; now: number },
): Promise<{ nextAt: number; wasRefused: boolean }> {
  const now = activityClock(input.now).now();
  return withHeartbeat(async () => {
    const integration = await findIntegration(deps.db, input.integrationId);
    let session: TokenSession | undefined;
    try {
      if (integration && !integration.deleting) session = openProvider(deps, integration).api.session;
      return { nextAt: (await session?.keepAlive(now)) ?? now + KEEP_ALIVE_MS, wasRefused: false };
    } catch (error) {
      if (!(error instanceof ProviderError || error instanceof RateLimitWait)) throw error;
      if (error instanceof RateLimitWait || error.problem.kind !== 'credentials') {
        deps.log.warn({ integration: input.integrationId }, `Cannot renew a token yet: ${error.message}`);
        return { nextAt: now + RETRY_MS, wasRefused: false };
      }
      // A sync then meets the same refusal, and reports it as it does any other.
      await session?.dropAccessToken();
      await insertRequest(deps.db, input.integrationId, { kind: 'webhook', hint: { changed: 'unknown' } });
      return { nextAt: now + KEEP_ALIVE_MS, wasRefused: true };
    }
  });
}

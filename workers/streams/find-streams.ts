import type { StreamServer, Stream } from '../../connectors/engine/provider.js';
import { InputError } from '../../core/errors.js';
import type { Integration } from '../../core/integrations/integration.js';
import { findByProviders, openCredentials } from '../../store/integrations.js';
import { UnreadableSecretError } from '../../store/access/vault.js';
import type { Services } from '../services.js';

export interface WantedStream {
  server: StreamServer;
  definition: Stream;
  integrations: { id: string; settings: Record<string, unknown> }[];
}

/** The streams that integrations need, by a digest of server and key. Integrations on one key share one. */
export async function findStreams(services: Services): Promise<Map<string, WantedStream>> {
  const { db, catalog, vault } = services;
  const providers = catalog.providers.filter(({ stream }) => stream).map(({ name }) => name);
  const streams = new Map<string, WantedStream>();
  for (const integration of await findByProviders(db, providers)) {
    const definition = catalog.get(integration.provider).stream;
    const connection = connectionOf(services, integration);
    const server = connection && definition?.server(connection);
    if (!definition || !server) continue;
    const key = vault.digest(JSON.stringify(server));
    const stream = streams.get(key) ?? { server, definition, integrations: [] };
    stream.integrations.push({ id: integration.id, settings: connection.settings });
    streams.set(key, stream);
  }
  return streams;
}

function connectionOf({ catalog, vault }: Services, integration: Integration) {
  try {
    const given = { credentials: openCredentials(vault, integration), settings: integration.config.settings };
    return catalog.connect(catalog.get(integration.provider), given);
  } catch (error) {
    // The integration's own sync reports these.
    if (error instanceof InputError || error instanceof UnreadableSecretError) return undefined;
    throw error;
  }
}

import { proxyFetch } from '../../connectors/http/proxy-fetch.js';
import { assertMigrated } from '../../store/migrate.js';
import { readConfig } from '../../workers/config.js';
import { assertReachable } from '../../workers/database.js';
import type { Lifetime } from '../../workers/lifetime.js';
import { openServices, type Services } from '../../workers/services.js';

export async function openMigrated(lifetime: Lifetime): Promise<Services> {
  await proxyFetch(process.env);
  const services = lifetime.add(await openServices(readConfig(process.env)));
  await assertReachable(services.db);
  await assertMigrated(services.db);
  return services;
}

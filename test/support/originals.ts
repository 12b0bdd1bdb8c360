import { replayOdoo } from '../odoo/replay.js';
import { uniqueId } from './basics.js';

export const MAPPED_PROVIDERS =
  'greenhouse greenhouse-board greenhouse-ingestion greenhouse-onboarding lever ashby workable bamboohr personio odoo'.split(
    ' ',
  );

/** The id of an integration that has synced every model of a provider's stand-in. */
export async function loadEveryModel(stack, prepare, name) {
  const odoo = name === 'odoo' && (await replayOdoo());
  const models = Object.keys(stack.services.catalog.get(name).models);
  const body = odoo
    ? {
        id: uniqueId(),
        provider: name,
        credentials: { api_key: 'key' },
        settings: { base_url: `${odoo.url}/odoo` },
      }
    : (await prepare(name, { models })).body;
  await stack.api.add(body).finally(() => odoo && odoo.close());
  return body.id;
}

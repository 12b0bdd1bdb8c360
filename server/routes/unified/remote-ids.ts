import { z } from 'zod';
import { unifiedOf } from '../../../connectors/engine/provider.js';
import { modelsBehind, unifiedIds, unifiedListOf } from '../../../connectors/engine/unified.js';
import type { Integration } from '../../../core/integrations/integration.js';
import { pathOf } from '../../../core/unified/lists.js';
import type { ListName } from '../../../core/unified/model/index.js';
import type { UnifiedWrite } from '../../../core/unified/writes/definition.js';
import { remoteIdIn } from '../../../core/write-results.js';
import { readMapped } from '../../../store/sync/unified.js';
import { findResultShowing } from '../../../store/writes/writes.js';
import type { ServerDependencies } from '../../dependencies.js';
import { ApiError } from '../../errors.js';

/** The provider's id for a unified one, or for `remote:<the provider's id>`. Kombo's own ids need no translation. */
export async function remoteIdOf(
  { db, vault, catalog }: ServerDependencies,
  integration: Integration,
  { field, list, id }: { field: string; list: ListName; id: string },
): Promise<string> {
  const unified = unifiedOf(catalog.get(integration.provider), integration.config.settings);
  const key = unifiedListOf(unified, integration.id, list);
  if (key.isVerbatim) return id;
  if (id.startsWith('remote:')) return id.slice('remote:'.length);

  const record = (await readMapped(db, key, [id])).get(id);
  const remoteId = remoteIdIn(
    record ? record.data : await findResultShowing(db, vault, integration.id, id),
    id,
  );
  if (remoteId !== undefined && unifiedIds(integration.id)(list, remoteId) === id && !record?.deleted_at)
    return remoteId;

  const [model] = modelsBehind(unified, list);
  const remedy =
    model && !integration.config.models.includes(model)
      ? `Add ${model} to the integration's models, or give "remote:" and the provider's own id.`
      : `Use an id from GET /v1${pathOf(list)}.`;
  throw new ApiError(
    404,
    'PLATFORM.INPUT_INVALID',
    `${field}: There is no live record "${id}" in ${list}. ${remedy}`,
  );
}

/** The path's parameters and the body's ids, as the provider knows them. */
export async function remoteIdsOf(
  deps: ServerDependencies,
  integration: Integration,
  lists: UnifiedWrite['ids'] = {},
  params: Record<string, string>,
  body: Record<string, unknown> = {},
): Promise<Record<string, string>> {
  const ids = { ...params };
  for (const [field, list] of Object.entries(lists))
    ids[field] = await remoteIdOf(deps, integration, {
      field,
      list,
      id: params[field] ?? String(body[field]),
    });
  return ids;
}

/** A route's `params` schema and Fastify's spelling of its path, from one with `{names}`. */
export function routeFor(path: string) {
  const names = path.match(/(?<=\{)\w+/g) ?? [];
  return {
    url: `/v1${path.replace(/\{(\w+)\}/g, ':$1')}`,
    // A dot segment would lead the provider's request to another path.
    params: z.object(
      Object.fromEntries(names.map((name) => [name, z.string().regex(/^(?!(remote:)?\.*$)/, 'Give an id')])),
    ),
  };
}

/** Such as `atsMoveApplicationToStage`. */
export function operationIdFor(action: string): string {
  return action.replace(/_(.)/g, (_, first: string) => first.toUpperCase());
}

/** The unified API is Kombo's own, so its writes and live reads go to Kombo as they came. */
import { z } from 'zod';
import type { JsonObject } from '../../../core/json.js';
import { LIVE_READS } from '../../../core/unified/live-reads.js';
import { EFFECTS, fillPath, routeOf, type UnifiedWrite } from '../../../core/unified/writes/definition.js';
import { UNIFIED_ACTIONS, UNIFIED_WRITES, type UnifiedAction } from '../../../core/unified/writes/index.js';
import * as f from '../../engine/fields.js';
import type { LiveReadRequest, Provider } from '../../engine/provider.js';
import { unifiedWrites } from '../../engine/unified-writes.js';
import type { WriteContext } from '../../engine/writes.js';

const answerSchema = z.object({
  data: z.looseObject({}),
  warnings: f.list(z.object({ message: z.string() })),
});

/** Our routes take a bare day too, where Kombo's spec wants a time. */
function withTimes(request: object): object {
  const isDay = (key: string, value: unknown) =>
    key.endsWith('_date') && z.iso.date().safeParse(value).success;
  return Object.fromEntries(
    Object.entries(request).map(([key, value]) => [key, isDay(key, value) ? `${value}T00:00:00Z` : value]),
  );
}

/** Kombo's lists follow its own syncs, so they cannot tell whether a write whose answer was lost took effect. */
function forward(action: UnifiedAction) {
  const definition: UnifiedWrite = UNIFIED_WRITES[action];
  const { method, path } = routeOf(definition);
  return ({
    api,
    step,
    ids,
    request,
  }: WriteContext<unknown> & { ids: Record<string, string>; request: object }) =>
    step('request', {
      send: () => api.write({ method, path: fillPath(path, ids), json: withTimes(request) }, answerSchema),
      isIdempotent: EFFECTS[definition.effect].isIdempotent,
    });
}

const KOMBO_LACKS: UnifiedAction[] = ['ats_update_candidate'];

export const forwardedWrites = unifiedWrites(
  (list) => [list],
  Object.fromEntries(
    UNIFIED_ACTIONS.filter((action) => !KOMBO_LACKS.includes(action)).map((action) => [
      action,
      forward(action),
    ]),
  ),
);

export const forwardedReads: Provider['reads'] = Object.fromEntries(
  Object.entries(LIVE_READS).map(([name, { path }]) => [
    name,
    async ({ api, ids, query, omit }: LiveReadRequest) => {
      const { data } = await api.json({ path: fillPath(path, ids), query }, answerSchema);
      return Array.isArray(data.results)
        ? { ...data, results: (data.results as JsonObject[]).map((row) => omit(row)) }
        : data;
    },
  ]),
);

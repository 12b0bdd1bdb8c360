import { z } from 'zod';
import type { ListName } from '../model/index.js';

/** One of Kombo's writes. Its route, its reference, the SDK's types and the providers' inputs all follow from this. */
export interface UnifiedWrite {
  /** The method and the path, such as `PUT /ats/applications/{application_id}/stage`. */
  route: `${'POST' | 'PUT' | 'PATCH' | 'DELETE'} /${string}`;
  summary: string;
  /** Keys that it does not name pass through to Kombo itself. */
  body: z.ZodObject;
  /** The path's parameters and the body's fields that hold unified ids, with their lists. The first is its subject. */
  ids?: Record<string, ListName>;
  /** The lists that it changes. */
  changes: readonly ListName[];
  /** Default: an empty object. */
  result?: z.ZodType;
  effect: keyof typeof EFFECTS;
}

/**
 * `dedupesEqualRequests`: equal requests without an Idempotency-Key are one write. `isOrderSensitive`: it would undo a later
 * write about its subject. `isIdempotent`: sending it twice does no harm.
 */
export const EFFECTS = {
  creates: { dedupesEqualRequests: true, isOrderSensitive: false, isIdempotent: false },
  adds: { dedupesEqualRequests: false, isOrderSensitive: false, isIdempotent: false },
  decides: { dedupesEqualRequests: false, isOrderSensitive: true, isIdempotent: false },
  sets: { dedupesEqualRequests: false, isOrderSensitive: true, isIdempotent: true },
};

export const body = z.looseObject;
export const id = z.string().min(1);
export const words = z.string().trim().min(1);

export function routeOf({ route }: Pick<UnifiedWrite, 'route'>): {
  method: string;
  path: string;
  parameters: string[];
} {
  const [method = '', path = ''] = route.split(' ');
  return { method, path, parameters: path.match(/(?<=\{)\w+/g) ?? [] };
}

export function fillPath(path: string, values: Record<string, unknown>): string {
  return path.replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(String(values[name])));
}

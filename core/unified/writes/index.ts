import type { z } from 'zod';
import { ATS_WRITES } from './ats.js';
import { HRIS_WRITES } from './hris.js';
import { LMS_WRITES } from './lms.js';

/** By action. A provider offers one by having a write of that name. Applying to a job is the write `apply`. */
export const UNIFIED_WRITES = { ...ATS_WRITES, ...HRIS_WRITES, ...LMS_WRITES };

export type UnifiedAction = keyof typeof UNIFIED_WRITES;
export const UNIFIED_ACTIONS = Object.keys(UNIFIED_WRITES) as UnifiedAction[];

export function isUnifiedAction(action: string): action is UnifiedAction {
  return Object.hasOwn(UNIFIED_WRITES, action);
}

type Definition<Action extends UnifiedAction> = (typeof UNIFIED_WRITES)[Action];

type ParametersIn<Route extends string> = Route extends `${string}{${infer Name}}${infer Rest}`
  ? Name | ParametersIn<Rest>
  : never;

/** What a provider's write gets. */
export interface UnifiedInput<Action extends UnifiedAction> {
  /** The path's parameters and the body's ids, as the provider knows them. */
  ids: Record<
    | ParametersIn<Definition<Action>['route']>
    | (Definition<Action> extends { ids: infer Ids } ? keyof Ids : never),
    string
  >;
  request: z.output<Definition<Action>['body']>;
}

/** What a caller gives: the path's parameters and the body, in one object. */
export type UnifiedRequest<Action extends UnifiedAction> = Record<
  ParametersIn<Definition<Action>['route']>,
  string
> &
  z.input<Definition<Action>['body']>;

export type UnifiedResult<Action extends UnifiedAction> =
  Definition<Action> extends { result: infer Result extends z.ZodType }
    ? z.output<Result>
    : Record<string, never>;

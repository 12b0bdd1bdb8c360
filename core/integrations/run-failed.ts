/**
 * The type of an activity's failure that ends a failed run. Its one detail is the `IntegrationSummary`. It has a file of its own
 * because each workflow evaluates all that it imports, and `summary.ts` would bring zod along.
 */
export const RUN_FAILED = 'RunFailed';

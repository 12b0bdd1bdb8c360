import type { IntegrationConfig } from './config.js';

/** Whether removing this many of a model's live records looks more like a fault than like the truth. */
export function tripsGuard(
  removals: number,
  live: number,
  guard: IntegrationConfig['deletion_guard'],
): boolean {
  if (!guard.enabled || removals === 0) return false;
  return removals >= live || (live >= guard.min_records && removals > live * guard.max_share);
}

export function heldRemovalsAction(integrationId: string): string {
  return (
    "Check the provider's permissions and filters. The hold lifts when the records return. " +
    `If they really are gone, run \`syncline confirm ${integrationId}\`.`
  );
}

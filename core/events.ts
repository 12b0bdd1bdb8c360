import type { ChangeCounts, Difference } from './changes/difference.js';
import type { Trigger } from './integrations/runs.js';
import type { JsonObject } from './json.js';

interface AboutIntegration {
  /** The integration's id, under Kadoa's name for it. */
  workflowId: string;
  workflowName: string;
}

/** What each type of event in the log carries. */
export interface EventPayloads {
  workflow_started: AboutIntegration & { runId: string; trigger: Trigger };
  workflow_finished: AboutIntegration & ChangeCounts & { runId: string; trigger: Trigger; held: number };
  /** Its differences are stored beside it, a row each, so that one record's history can be erased. */
  workflow_data_change: AboutIntegration & { runId: string; model: string };
  workflow_failed: AboutIntegration & { source: string; reason: string; action: string };
  workflow_recovered: AboutIntegration & { source: string };
  removals_held: AboutIntegration & {
    runId: string;
    model: string;
    held: number;
    reason: string;
    action: string;
  };
}

export type EventType = keyof EventPayloads;

export function aboutIntegration({ id, label }: { id: string; label: string | null }): AboutIntegration {
  return { workflowId: id, workflowName: label ?? id };
}

/** Kadoa's `data`. Theirs is the whole snapshot; ours is only the records that a change added or edited. */
export function recordsAfter(differences: readonly Difference[]): JsonObject[] {
  return differences
    .filter(({ type }) => type !== 'removed')
    .map(({ fields }) => Object.fromEntries(fields.map(({ key, value }) => [key, value])));
}

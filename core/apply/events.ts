export interface ApplyEventPayloads {}

export const APPLY_EVENT_TYPES = {} satisfies Record<keyof ApplyEventPayloads, true>;

/** A title and perhaps a body, for Slack and mail. */
export function describeApplyEvent(_event: {
  type: keyof ApplyEventPayloads;
  payload: unknown;
}): [string, string?] {
  return [''];
}

import type { LoggedEvent } from '../../core/events.js';
import type { JsonObject } from '../../core/json.js';
import { applyMonitor } from '../../core/monitors/apply-monitor.js';
import type { Monitor } from '../../core/monitors/monitor.js';
import type { Database } from '../../store/database.js';
import { listRecords } from '../../store/sync/records.js';
import { listUnified } from '../../store/sync/unified.js';

const SAMPLE_SIZE = 200;

/** The event with only the differences that an endpoint's monitor lets through. */
export async function filterEvent(
  db: Database,
  monitor: Monitor | null,
  event: LoggedEvent,
): Promise<{ event: LoggedEvent; warnings: string[] }> {
  if (!monitor || event.type !== 'workflow_data_change') return { event, warnings: [] };
  // The time is the event's, so that a retry or a replay decides as the first attempt did.
  const apply = (records: JsonObject[] = []) =>
    applyMonitor(monitor, event.differences, { now: Date.parse(event.createdAt), records });
  let { differences, warnings } = apply();
  if (warnings.length > 0) {
    // Other records may show whether 03/04/2025 is in March or in April.
    const key = { integrationId: event.payload.workflowId, model: event.payload.model };
    const raw = await listRecords(db, key, { limit: SAMPLE_SIZE });
    const others =
      raw.length > 0 ? raw : await listUnified(db, { ...key, isVerbatim: false }, { limit: SAMPLE_SIZE });
    ({ differences, warnings } = apply(others.map(({ data }) => data)));
  }
  return { event: { ...event, differences }, warnings };
}

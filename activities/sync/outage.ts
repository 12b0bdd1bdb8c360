import { aboutIntegration } from '../../core/events.js';
import type { Integration, ModelState, Progress } from '../../core/integrations/integration.js';
import { faultOf } from '../../core/integrations/status.js';
import type { Transaction } from '../../store/database.js';
import { appendEvent } from '../../store/events/events.js';

/** Logs `workflow_failed` when an outage begins and `workflow_recovered` when it ends, and nothing in between. */
export async function reportOutage(
  tx: Transaction,
  integration: Integration,
  models: readonly ModelState[],
): Promise<Progress> {
  const { progress } = integration;
  const fault = faultOf(progress, models);
  const about = { ...aboutIntegration(integration), source: integration.provider };
  if (fault && !progress.inOutage) {
    const reason = fault.model ? `${fault.model}: ${fault.reason}` : fault.reason;
    await appendEvent(tx, 'workflow_failed', { ...about, reason, action: fault.action });
  }
  if (!fault && progress.inOutage) await appendEvent(tx, 'workflow_recovered', about);
  return { ...progress, inOutage: fault !== null };
}

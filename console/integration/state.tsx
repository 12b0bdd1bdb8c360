import { useOutletContext } from 'react-router';
import type { IntegrationState, IntegrationStatus } from '../../core/integrations/status.js';
import type { Look } from '../parts/status.js';
import { Due } from '../parts/time.js';
import { humanize } from '../parts/words.js';

export const STATES: Record<IntegrationState, Look> = {
  NEEDS_ATTENTION: { label: 'Needs attention', tone: 'bad' },
  FAILING: { label: 'Failing', tone: 'warn' },
  SYNCING: { label: 'Syncing', tone: 'busy' },
  WAITING_FOR_FIRST_SYNC: { label: 'Awaiting first sync', tone: 'busy' },
  PAUSED: { label: 'Paused', tone: 'quiet' },
  IDLE: { label: 'Idle', tone: 'good' },
};

/** The integration whose page a tab is on. */
export const useIntegration = () => useOutletContext<IntegrationStatus>();

export function NextRun({ run }: { run: IntegrationStatus['next_run'] }) {
  if (!run) return <span className="quiet">none planned</span>;
  return (
    <>
      <Due at={run.at} /> <span className="quiet">· {humanize(run.trigger).toLowerCase()}</span>
    </>
  );
}

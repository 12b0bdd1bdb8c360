import { NavLink, Outlet, useParams } from 'react-router';
import type { IntegrationStatus } from '../../core/integrations/status.js';
import { useApi } from '../api/queries.js';
import { path, request } from '../api/request.js';
import { Action } from '../parts/actions.js';
import { Page, TemporalLink } from '../parts/layout.js';
import { Loaded } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { Status } from '../parts/status.js';
import { number } from '../parts/words.js';
import { ProblemNotice } from './problem-notice.js';
import { STATES } from './state.js';
import { SyncButton } from './sync-button.js';

export function IntegrationPage() {
  const { id = '' } = useParams();
  const query = useApi<IntegrationStatus>(path`/v1/integrations/${id}`);
  return <Loaded query={query}>{(integration) => <Integration key={id} integration={integration} />}</Loaded>;
}

function Integration({ integration }: { integration: IntegrationStatus }) {
  const { id, label, provider, state, problem, paused } = integration;
  return (
    <Page
      title={label ?? id}
      status={<Status {...STATES[state]} />}
      about={`${provider} · ${id}`}
      actions={<Actions id={id} paused={paused} />}
    >
      {paused && (
        <Notice
          tone="quiet"
          reason="Nothing syncs while this is paused. Webhooks are kept, and it catches up when you resume."
        />
      )}
      {problem && <ProblemNotice id={id} state={state} problem={problem} />}
      <Tabs integration={integration} />
      <Outlet context={integration} />
    </Page>
  );
}

function Actions({ id, paused }: { id: string; paused: boolean }) {
  async function toggle() {
    await request('POST', path`/v1/integrations/${id}/${paused ? 'resume' : 'pause'}`);
  }
  return (
    <>
      <TemporalLink workflowId={`integration:${id}`} />
      <Action run={toggle}>{paused ? 'Resume' : 'Pause'}</Action>
      <SyncButton id={id} full disabled={paused}>
        Full resync
      </SyncButton>
      <SyncButton id={id} variant="filled" disabled={paused}>
        Sync now
      </SyncButton>
    </>
  );
}

function Tabs({ integration: { model_status: models } }: { integration: IntegrationStatus }) {
  const held = models.reduce((sum, model) => sum + model.held, 0);
  return (
    <nav className="tabs ruled" aria-label="Integration">
      <NavLink to="." end>
        Runs
      </NavLink>
      <NavLink to="changes">Changes</NavLink>
      <NavLink to="records">Records</NavLink>
      {held > 0 && <NavLink to="held">Held deletions ({number(held)})</NavLink>}
      <NavLink to="settings">Settings</NavLink>
    </nav>
  );
}

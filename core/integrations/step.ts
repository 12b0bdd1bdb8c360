import type { Timer } from './integration.js';
import type { RequestKind } from './requests.js';
import type { IntegrationState } from './status.js';

/** What one `syncIntegration` activity tells the workflow. It enters the history, so it holds no record and no secret. */
export interface SyncStep {
  provider: string;
  label: string | null;
  models: string[];
  state: IntegrationState;
  /** Set while a run is open: call again after the wait. */
  unfinished: { model: string; waitMs: number } | null;
  nextRun: Timer | null;
  /** It has a refresh token, which lapses unless it is used. */
  needsKeepAlive: boolean;
  /** Once a run has ended: the requests that came in while it was open. */
  backlog: RequestKind[];
  webhooksServed: number;
  historyLimit: number;
}

import { OAUTH_DEFAULTS, type OAuthSettings } from '../../kit/oauth.js';

/** Read on every request, so a test can change them while the stand-in runs. */
export interface HarvestSettings extends OAuthSettings {
  /** Scopes that the client lacks, such as `harvest:offers:list`. Their endpoints answer 403. */
  missingScopes: string[];
  /** Lists that the user has no permission for, such as `offers`. They answer 200 with `[]`. */
  hiddenLists: string[];
  /** What a list answers to a `sub` who is no site admin. */
  nonAdminLists: 'forbidden' | 'empty';
  /** A lower tier. `null`: that value on records, and no definitions. `absent`: no key, and 403 for definitions. */
  customFields: 'served' | 'null' | 'absent';
  /** Whether applications have `job_interview_stage_id` and `rejection_reason_id`, which came late. */
  lateApplicationFields: boolean;
  /** Whether `POST /candidates` answers `{candidate, application}` or the candidate alone. */
  createdCandidate: 'wrapped' | 'bare';
  /** Whether a move's `from_stage_id` is the `application_stages` row or its `job_interview_stages` definition. */
  fromStageId: 'application_stage' | 'job_interview_stage';
  /** Whether a webhook's retry has the same `Greenhouse-Event-ID`. */
  retryKeepsEventId: boolean;
  attachmentUrlMs: number;
  webhookSecret: string;
}

export const DEFAULTS: HarvestSettings = {
  ...OAUTH_DEFAULTS,
  missingScopes: [],
  hiddenLists: [],
  nonAdminLists: 'forbidden',
  customFields: 'served',
  lateApplicationFields: false,
  createdCandidate: 'wrapped',
  fromStageId: 'application_stage',
  retryKeepsEventId: true,
  attachmentUrlMs: 7 * 86_400_000,
  webhookSecret: 'sandbox-webhook-secret',
};

import type { Application, QaCase, QaItem, Receipt } from '../../core/apply/application.js';
import type { Posting } from '../../core/apply/posting.js';
import type { Progress } from '../../core/sends/lifecycle.js';
import type { Look } from '../parts/status.js';

export type ListedApplication = Application & {
  candidate_email: string | null;
  candidate_name: string | null;
  write_id: string | null;
  posting_label: string;
  stage: Progress['stage'];
};
export type ApplicationDetail = ListedApplication & Pick<QaCase, 'history'> & { receipt: Receipt | null };

export const STAGES: Record<Progress['stage'], Look> = {
  QUEUED: { label: 'Queued', tone: 'busy' },
  SENDING: { label: 'Sending', tone: 'busy' },
  UPSTREAM: { label: 'Handed over', tone: 'busy' },
  QA: { label: 'In QA', tone: 'warn' },
  SUBMITTED: { label: 'Submitted', tone: 'good' },
  FAILED: { label: 'Failed', tone: 'bad' },
};

export const AVAILABILITIES: Record<Posting['availability'], Look> = {
  PENDING: { label: 'Being read', tone: 'busy' },
  APPLYABLE: { label: 'Takes applications', tone: 'good' },
  UNAVAILABLE: { label: 'Unavailable', tone: 'bad' },
  ARCHIVED: { label: 'Archived', tone: 'quiet' },
};

const BY_HAND = "Apply by hand on the employer's page, then mark it as submitted.";

export const CAUSES: Record<QaItem['cause'], { label: string; remedy: string }> = {
  rejected: { label: 'Rejected', remedy: 'Correct the answers, then retry.' },
  form_changed: { label: 'Form changed', remedy: 'Bring the answers in line with the new form, then retry.' },
  misread: {
    label: 'Misread',
    remedy: `Nothing was sent. Correct the form on its posting, then retry. Or: ${BY_HAND}`,
  },
  captcha: { label: 'CAPTCHA', remedy: BY_HAND },
  login: { label: 'Needs a login', remedy: BY_HAND },
  offline: {
    label: 'Posting offline',
    remedy: 'Retry if the posting is back. Otherwise confirm the failure.',
  },
  kept_failing: { label: 'Kept failing', remedy: "Retry once the employer's page works again." },
  unknown: {
    label: 'Outcome unknown',
    remedy: 'The employer may already have it. Ask them before you retry, or they may get it twice.',
  },
};

export const ERASED_HINT =
  "A candidate's name and email are erased with their answers, by default a week after the outcome. Find an older application by its posting or its id.";

import type { z } from 'zod';
import { printable } from '../describe-difference.js';
import type { QaItem, statusUpdateSchema } from './application.js';
import type { Posting } from './posting.js';

/** All but the reminder have Kombo's names and payloads. The log is not encrypted, so none names a candidate. */
export interface ApplyEventPayloads {
  'ai-apply-application-status-updated': z.output<typeof statusUpdateSchema>;
  'ai-apply-job-posting-status-updated': Omit<Posting, 'problem' | 'review'>;
  'ai-apply-data-changed': { environment_id: string; changed_models: { name: 'job_postings' }[] };
  'ai-apply-qa-reminder': QaItem;
}

export const APPLY_EVENT_TYPES = {
  'ai-apply-application-status-updated': true,
  'ai-apply-job-posting-status-updated': true,
  'ai-apply-data-changed': true,
  'ai-apply-qa-reminder': true,
} satisfies Record<keyof ApplyEventPayloads, true>;

type ApplyEvent = {
  [Type in keyof ApplyEventPayloads]: { type: Type; payload: ApplyEventPayloads[Type] };
}[keyof ApplyEventPayloads];

/** A title and perhaps a body, for Slack and mail. */
export function describeApplyEvent({ type, payload }: ApplyEvent): [string, string?] {
  switch (type) {
    case 'ai-apply-application-status-updated':
      return [
        `Application ${payload.id} ${payload.status === 'FAILED' ? 'has failed' : 'is submitted'}`,
        payload.outcome_unknown
          ? 'Its outcome was unknown, so the employer may have it all the same.'
          : undefined,
      ];
    case 'ai-apply-job-posting-status-updated':
      return [
        `${payload.career_site.label}: a posting is ${payload.availability.toLowerCase()}`,
        printable(payload.url),
      ];
    case 'ai-apply-data-changed':
      return ['Job postings have changed'];
    case 'ai-apply-qa-reminder':
      return [
        `Application ${payload.id} waits in QA, and fails at ${payload.deadline}`,
        `${printable(payload.reason)}\nRun \`syncline qa show ${payload.id}\`.`,
      ];
  }
}

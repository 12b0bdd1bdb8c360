import { z } from 'zod';
import type { Hint, Selection } from '../../../../core/integrations/requests.js';
import { unlessRefused } from '../../../engine/errors.js';
import * as f from '../../../engine/fields.js';
import type { InboundWebhook, Registration, WebhookEvent } from '../../../engine/provider.js';
import { tryJson } from '../../../engine/responses.js';
import { hmacOf, secretsMatch } from '../../../engine/signatures.js';
import { findRows } from './steps.js';

const record = f.object({ id: f.id });

// Payloads have v1's shapes, so only their ids are of use.
const payloadSchema = z.object({
  // An offer or a post comes bare, except when it is deleted.
  id: f.reference,
  person: f.object({ id: f.id, new_candidate_id: f.reference, deleted_application_ids: f.list(f.id) }),
  candidate_id: f.reference,
  candidate: record,
  application: record,
  offer: record,
  job: record,
  job_post: record,
  job_interview_stage: record,
  interview: record,
  scorecard: record,
  department: record,
  office: record,
});
type Payload = z.output<typeof payloadSchema>;

const envelopeSchema = z.object({
  action: z.string(),
  payload: payloadSchema.catch(payloadSchema.parse({})),
});

/** The records of each model whose `field`, or own id, is one of `ids`. */
function select(models: string, ids: (string | null | undefined)[], field?: string): Selection[] {
  const known = ids.filter((id) => id != null);
  return known.length === 0 ? [] : models.split(' ').map((model) => ({ model, field, ids: known }));
}

const OF_APPLICATION = 'application_stages rejection_details interviews offers attachments';
const OF_CANDIDATE = 'applications offers attachments notes';
const OF_POST = 'job_post_locations job_post_searchable_locations pay_input_ranges';
const OF_JOB = 'job_posts job_interview_stages openings job_owners job_hiring_managers';

const applicationChanged = ({ application }: Payload): Hint => ({
  changed: ['applications', 'candidates', 'notes', 'openings', ...OF_APPLICATION.split(' ')],
  reread: select('applications', [application?.id]),
});
const candidateChanged = ({ candidate, candidate_id }: Payload): Hint => ({
  changed: ['candidates'],
  reread: select('candidates', [candidate?.id ?? candidate_id]),
});
const offerChanged = ({ id, offer }: Payload): Hint => ({
  changed: ['offers'],
  reread: select('offers', [id ?? offer?.id]),
});
const jobChanged = ({ job }: Payload): Hint => ({
  changed: ['jobs', ...OF_JOB.split(' ')],
  reread: select('jobs', [job?.id]),
});
const postChanged = ({ id }: Payload): Hint => ({
  changed: ['job_posts', ...OF_POST.split(' ')],
  reread: select('job_posts', [id]),
});

// Greenhouse sends nothing for what a deletion takes with it, so each deletion names its own cascade.
const HINTS: Record<string, (payload: Payload) => Hint | undefined> = {
  ping: () => undefined,

  new_candidate_application: applicationChanged,
  new_prospect_application: applicationChanged,
  application_updated: applicationChanged,
  candidate_stage_change: applicationChanged,
  hire_candidate: applicationChanged,
  unhire_candidate: applicationChanged,
  reject_candidate: applicationChanged,
  unreject_candidate: applicationChanged,
  delete_application: ({ application }) => ({
    removed: [
      ...select('applications', [application?.id]),
      ...select(OF_APPLICATION, [application?.id], 'application_id'),
    ],
  }),

  update_candidate: candidateChanged,
  candidate_anonymized: (payload) => ({
    changed: ['candidates'],
    reread: [
      ...(candidateChanged(payload).reread ?? []),
      ...select(OF_CANDIDATE, [payload.candidate?.id ?? payload.candidate_id], 'candidate_id'),
    ],
  }),
  delete_candidate: ({ person }) => ({
    removed: [
      ...select('candidates', [person?.id]),
      ...select(OF_CANDIDATE, [person?.id], 'candidate_id'),
      ...select(`${OF_APPLICATION} scorecards`, person?.deleted_application_ids ?? [], 'application_id'),
    ],
  }),
  merge_candidate: ({ person }) => ({
    removed: select('candidates', [person?.id]),
    reread: [
      ...select('candidates', [person?.new_candidate_id]),
      ...select(OF_CANDIDATE, [person?.id], 'candidate_id'),
    ],
  }),

  offer_created: offerChanged,
  offer_approved: offerChanged,
  offer_updated: offerChanged,
  offer_deleted: ({ offer }) => ({ removed: select('offers', [offer?.id]) }),

  job_created: jobChanged,
  job_updated: jobChanged,
  job_approved: jobChanged,
  job_deleted: ({ job }) => ({
    removed: [...select('jobs', [job?.id]), ...select(OF_JOB, [job?.id], 'job_id')],
  }),
  job_post_created: postChanged,
  job_post_updated: postChanged,
  job_post_deleted: (payload) => ({
    ...postChanged(payload),
    removed: select('job_posts', [payload.job_post?.id]),
  }),
  job_interview_stage_deleted: ({ job_interview_stage: stage }) => ({
    removed: select('job_interview_stages', [stage?.id]),
  }),

  interview_scheduled: () => ({ changed: ['interviews', 'interviewers'] }),
  interview_deleted: ({ interview }) => ({
    removed: [
      ...select('interviews', [interview?.id]),
      ...select('interviewers', [interview?.id], 'interview_id'),
    ],
  }),
  scorecard_deleted: ({ scorecard }) => ({ removed: select('scorecards', [scorecard?.id]) }),
  department_deleted: ({ department }) => ({ removed: select('departments', [department?.id]) }),
  office_deleted: ({ office }) => ({ removed: select('offices', [office?.id]) }),
};

export function verifyHarvestWebhook({ body, headers }: InboundWebhook, secret: string): boolean {
  return secretsMatch(headers.signature, `sha256 ${hmacOf(secret, body)}`);
}

/** A ping's shape is unconfirmed, and Greenhouse disables a webhook whose ping fails, so any body will do. */
export function readHarvestWebhook({ body, headers }: InboundWebhook): WebhookEvent {
  const envelope = tryJson(body, envelopeSchema);
  if (!envelope) return {};
  const hintFor = f.translate(HINTS, envelope.action);
  return {
    id: headers['greenhouse-event-id'],
    hint: hintFor ? hintFor(envelope.payload) : { changed: 'unknown' },
  };
}

/** These cannot be registered. */
const UNLISTED_ACTIONS = ['ping', 'interview_scheduled'];

/** One for each action. Only partners may do so. */
export async function registerHarvestWebhooks({ api, url, secret: secret_key }: Registration): Promise<void> {
  const known = (await unlessRefused(findRows(api, 'webhooks', {}))) ?? [];
  for (const action of Object.keys(HINTS).filter((name) => !UNLISTED_ACTIONS.includes(name))) {
    const old = known.find((hook) => hook.endpoint_url === url && hook.event_action_type === action);
    const created = {
      name: `Syncline: ${action}`,
      endpoint_url: url,
      event_action_type: action,
      secret_key,
      max_attempts: 7,
    };
    await api.write(
      old
        ? { method: 'PATCH', path: `/webhooks/${old.id}`, json: { secret_key, deactivated: false } }
        : { path: '/webhooks', json: created },
    );
  }
}

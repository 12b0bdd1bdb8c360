import { randomUUID } from 'node:crypto';
import { pick } from '../../kit/fields.js';
import type { Fields, Id, Row } from '../../kit/records.js';
import { postWebhook, sign } from '../../kit/webhooks.js';
import type { HarvestData } from './data.js';

type Payload = (row: Row, data: HarvestData) => Fields;

const candidate = (row: Row) => ({
  ...pick(row, 'id first_name last_name company title created_at can_email'),
  is_private: row.private,
});

const application: Payload = (row, data) => {
  const [stage, job] = [data.stageOf(row), data.find('jobs', row.job_id)];
  const person = data.find('candidates', row.candidate_id);
  return {
    application: {
      ...pick(row, 'id rejected_at prospect last_activity_at'),
      status: row.status === 'in_process' ? 'active' : row.status,
      applied_at: row.created_at,
      current_stage: stage ? pick(stage, 'id name') : null,
      candidate: person && { ...candidate(person), ...pick(person, 'email_addresses phone_numbers tags') },
      jobs: job ? [pick(job, 'id name requisition_id status')] : [],
    },
  };
};

const deletedCandidate: Payload = (row, { removed }) => {
  const owned = removed.filter((gone) => gone.model === 'applications' && gone.row.candidate_id === row.id);
  return { person: { ...candidate(row), deleted_application_ids: owned.map((gone) => gone.row.id) } };
};

const under =
  (key: string, fields: string): Payload =>
  (row) => ({ [key]: pick(row, fields) });

/** Actions, the model that they tell of, and their payload in the shapes of Harvest v1. */
const EVENTS: [actions: string, model: string, payload: Payload][] = [
  [
    `new_candidate_application new_prospect_application application_updated candidate_stage_change
      hire_candidate unhire_candidate reject_candidate unreject_candidate`,
    'applications',
    application,
  ],
  ['delete_application', 'applications', under('application', 'id candidate_id job_id created_at prospect')],
  ['update_candidate', 'candidates', (row) => ({ candidate: candidate(row) })],
  ['candidate_anonymized', 'candidates', (row) => ({ candidate_id: row.id })],
  ['delete_candidate', 'candidates', deletedCandidate],
  [
    'merge_candidate',
    'candidates',
    (row, data) => ({ person: { ...candidate(row), new_candidate_id: data.mergedInto.get(row.id) } }),
  ],
  [
    'offer_created offer_approved offer_updated',
    'offers',
    (row) => pick(row, 'id application_id job_id version'),
  ],
  ['offer_deleted', 'offers', under('offer', 'id application_id version')],
  ['job_created job_updated job_approved job_deleted', 'jobs', under('job', 'id name requisition_id status')],
  ['job_post_created job_post_updated', 'job_posts', (row) => pick(row, 'id job_id title content')],
  ['job_post_deleted', 'job_posts', under('job_post', 'id job_id title content')],
  ['job_interview_stage_deleted', 'job_interview_stages', under('job_interview_stage', 'id job_id name')],
  ['interview_deleted interview_scheduled', 'interviews', under('interview', 'id')],
  ['scorecard_deleted', 'scorecards', under('scorecard', 'id')],
  ['department_deleted', 'departments', under('department', 'id name')],
  ['office_deleted', 'offices', under('office', 'id name')],
];

/** The value of the `Signature` header. */
function signGreenhouseWebhook(body: string, secret: string): string {
  return `sha256 ${sign(secret, body)}`;
}

/** Sends only when asked, and once: a send resolves with the HTTP status, or rejects if nothing answers. */
export class RecruitingWebhooks {
  url: string | undefined;
  readonly sent: { eventId: string; body: string }[] = [];

  constructor(private readonly data: HarvestData) {}

  /** Tells of a live or removed record, as in `send('delete_candidate', id)`. A merge takes the loser's id. */
  async send(action: string, id: Id): Promise<number> {
    const event = EVENTS.find(([actions]) => actions.split(/\s+/).includes(action));
    if (!event) throw new Error(`Greenhouse has no webhook ${action}. To send it anyway, use sendRaw().`);
    const [, model, payload] = event;
    const gone = this.data.removed.find((entry) => entry.model === model && entry.row.id === Number(id));
    return this.sendRaw(action, payload(gone?.row ?? this.data.row(model, id), this.data));
  }

  /** What Greenhouse sends when a webhook is saved. */
  ping(): Promise<number> {
    return this.sendRaw('ping', { web_hook_id: 1, name: 'Sync <all> & more', url: this.url });
  }

  /** Any action and payload, signed. `<`, `>` and `&` are escaped, so the body differs once re-serialized. */
  sendRaw(action: string, payload: unknown): Promise<number> {
    const json = JSON.stringify({ action, organization_id: 1, organization_name: 'Example & Co', payload });
    return this.deliver(
      randomUUID(),
      json.replace(/[<>&]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`),
    );
  }

  /** A retry. Default: of the last one. */
  async resend(event = this.sent.at(-1)): Promise<number> {
    if (!event) throw new Error('No webhook has been sent yet.');
    return this.deliver(this.data.settings.retryKeepsEventId ? event.eventId : randomUUID(), event.body);
  }

  private async deliver(eventId: string, body: string): Promise<number> {
    if (!this.url) throw new Error('Set webhooks.url before sending a webhook.');
    this.sent.push({ eventId, body });
    const Signature = signGreenhouseWebhook(body, this.data.settings.webhookSecret);
    return postWebhook(this.url, body, { 'Greenhouse-Event-ID': eventId, Signature });
  }
}

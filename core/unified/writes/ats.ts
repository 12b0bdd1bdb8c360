import { z } from 'zod';
import { UNIFIED_LISTS, type ListName } from '../model/index.js';
import { newAtsApplicationSchema, newAttachmentSchema } from '../new-application.js';
import { body, id, words, type UnifiedWrite } from './definition.js';

const application = { application_id: 'ats_applications' } as const;
const candidate = { candidate_id: 'ats_candidates' } as const;
const PIPELINE: ListName[] = ['ats_applications', 'ats_candidates'];

const resultLink = body({
  label: words,
  url: z.url(),
  details: z
    .object({
      custom_field_name_prefix: z.string(),
      attributes: z.array(z.object({ key: z.string(), value: z.string() })),
    })
    .nullish(),
});
const attachment = body({ attachment: newAttachmentSchema });
const tag = body({ tag: z.object({ name: words }) });
const interview = body({
  title: words,
  start_time: z.string(),
  end_time: z.string(),
  interviewer_user_ids: z.array(id),
  organizer_user_id: id,
  location: body({ type: z.enum(['PHYSICAL', 'VIRTUAL']), address: z.string().optional() }),
});

export const ATS_WRITES = {
  ats_create_candidate: {
    route: 'POST /ats/candidates',
    summary: 'Create a candidate and their application',
    body: newAtsApplicationSchema
      .omit({ stage_id: true })
      .extend({ application: z.object({ job_id: id, stage_id: id.nullish() }) }),
    changes: PIPELINE,
    result: UNIFIED_LISTS.ats_candidates,
    effect: 'creates',
  },
  ats_update_candidate: {
    route: 'PATCH /ats/candidates/{candidate_id}',
    summary: "Change a candidate's details. Kombo has no such route",
    body: body({
      candidate: z
        .strictObject(newAtsApplicationSchema.shape.candidate.shape)
        .pick({ first_name: true, last_name: true, email_address: true, phone_number: true })
        .partial()
        .refine((fields) => Object.keys(fields).length > 0, 'Give at least one field'),
    }),
    ids: candidate,
    changes: PIPELINE,
    effect: 'sets',
  },
  ats_move_application_to_stage: {
    route: 'PUT /ats/applications/{application_id}/stage',
    summary: 'Move an application to a stage',
    body: body({ stage_id: id }),
    ids: { ...application, stage_id: 'ats_application_stages' },
    changes: PIPELINE,
    effect: 'sets',
  },
  ats_reject_application: {
    route: 'POST /ats/applications/{application_id}/reject',
    summary: 'Reject an application',
    body: body({ rejection_reason_id: id, note: z.string().nullish() }),
    ids: { ...application, rejection_reason_id: 'ats_rejection_reasons' },
    changes: PIPELINE,
    effect: 'decides',
  },
  ats_add_application_note: {
    route: 'POST /ats/applications/{application_id}/notes',
    summary: 'Add a note to an application',
    body: body({ content: words, content_type: z.literal('PLAIN_TEXT').default('PLAIN_TEXT') }),
    ids: application,
    changes: ['ats_notes'],
    effect: 'adds',
  },
  ats_add_application_result_link: {
    route: 'POST /ats/applications/{application_id}/result-links',
    summary: 'Add a link to a result, such as a test, to an application',
    body: resultLink,
    ids: application,
    changes: ['ats_applications', 'ats_notes'],
    effect: 'adds',
  },
  ats_add_candidate_result_link: {
    route: 'POST /ats/candidates/{candidate_id}/result-links',
    summary: 'Add a link to a result to a candidate',
    body: resultLink,
    ids: candidate,
    changes: ['ats_candidates', 'ats_notes'],
    effect: 'adds',
  },
  ats_add_application_attachment: {
    route: 'POST /ats/applications/{application_id}/attachments',
    summary: 'Add a file to an application',
    body: attachment,
    ids: application,
    changes: ['ats_attachments'],
    effect: 'adds',
  },
  ats_add_candidate_attachment: {
    route: 'POST /ats/candidates/{candidate_id}/attachments',
    summary: 'Add a file to a candidate',
    body: attachment,
    ids: candidate,
    changes: ['ats_attachments'],
    effect: 'adds',
  },
  ats_add_candidate_tag: {
    route: 'POST /ats/candidates/{candidate_id}/tags',
    summary: 'Add a tag to a candidate',
    body: tag,
    ids: candidate,
    changes: [...PIPELINE, 'ats_tags'],
    effect: 'sets',
  },
  ats_remove_candidate_tag: {
    route: 'DELETE /ats/candidates/{candidate_id}/tags',
    summary: 'Take a tag off a candidate',
    body: tag,
    ids: candidate,
    changes: PIPELINE,
    effect: 'sets',
  },
  ats_create_interview: {
    route: 'POST /ats/applications/{application_id}/interviews',
    summary: 'Schedule an interview',
    body: interview,
    ids: application,
    changes: ['ats_interviews', 'ats_applications'],
    effect: 'creates',
  },
  ats_update_interview: {
    route: 'PATCH /ats/applications/{application_id}/interviews',
    summary: 'Change an interview',
    body: interview.extend({ interview_id: id }),
    ids: application,
    changes: ['ats_interviews', 'ats_applications'],
    effect: 'decides',
  },
  ats_import_tracked_application: {
    route: 'POST /ats/import-tracked-application',
    summary: 'Have Kombo sync an application that was not made through it',
    body: body({ tracked_at: z.string().nullable() }),
    changes: PIPELINE,
    result: body({ id }),
    effect: 'sets',
  },
  ats_avionte_add_synced_job: {
    route: 'POST /ats/custom/avionte/synced-jobs',
    summary: 'Have Kombo sync a job of Avionté',
    body: body({ job_remote_id: id }),
    changes: ['ats_jobs'],
    effect: 'sets',
  },
  ats_avionte_remove_synced_job: {
    route: 'DELETE /ats/custom/avionte/synced-jobs/{job_remote_id}',
    summary: 'Have Kombo stop syncing a job of Avionté',
    body: body({}),
    changes: ['ats_jobs'],
    effect: 'decides',
  },
} as const satisfies Record<string, UnifiedWrite>;

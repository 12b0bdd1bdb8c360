import * as ats from '../../core/unified/ats.js';
import * as hris from '../../core/unified/hris.js';
import type { ApplyInput } from '../../core/unified/new-application.js';
import type { UnifiedInput } from '../../core/unified/writes/index.js';

/** Kombo's answer to a new application, from the request and the ids that the provider gave. */
export function createdApplication(
  { job, request }: ApplyInput,
  remoteIds: { candidate: string; application: string },
  idOf: ats.IdOf,
): object {
  const { first_name, last_name, email_address, company, title } = request.candidate;
  const stage = job.stages.find(({ id }) => id === request.stage_id);
  const stamps = { changed_at: new Date().toISOString(), remote_deleted_at: null };
  const person = {
    ...ats.refTo(idOf, 'ats_candidates', remoteIds.candidate),
    first_name,
    last_name,
    email_addresses: [{ email_address, type: null }],
    phone_numbers: [],
    social_media: [],
    tags: [],
  };
  return {
    ...ats.application({
      ...ats.refTo(idOf, 'ats_applications', remoteIds.application),
      outcome: 'PENDING',
      job: { id: job.id, remote_id: job.remote_id, name: job.name },
      current_stage: stage ? { ...stage, remote_id: stage.remote_id ?? stage.id } : null,
      candidate: person,
    }),
    candidate: { ...ats.candidate({ ...person, company, title }), ...stamps },
    ...stamps,
  };
}

/** The same for a new absence. */
export function createdAbsence(
  { ids, request }: UnifiedInput<'hris_create_absence'>,
  remoteId: string,
  idOf: ats.IdOf,
): object {
  const { start_half_day, end_half_day, start_time, end_time, amount, unit, employee_note } = request;
  return {
    ...hris.absence({
      ...ats.refTo(idOf, 'hris_absences', remoteId),
      start_half_day,
      end_half_day,
      start_time,
      end_time,
      amount,
      unit,
      employee_note,
      employee_id: idOf('hris_employees', ids.employee_id),
      type_id: idOf('hris_absence_types', ids.absence_type_id),
      status: request.status ?? 'REQUESTED',
      start_date: request.start_date.slice(0, 10),
      end_date: request.end_date.slice(0, 10),
    }),
    changed_at: new Date().toISOString(),
  };
}

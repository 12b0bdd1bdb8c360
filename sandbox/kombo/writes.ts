/** Kombo's writes besides a new application, and its live reads. Those that no list here shows are only answered. */
import { jsonOf, type Routes } from '../kit/requests.js';
import type { Clock, SandboxRequest } from '../kit/index.js';
import type { Dataset } from './dataset.js';
import { InvalidInput } from './errors.js';
import type { Fields, KomboRecord } from './models/model.js';

/** Each gives the answer's `data`, unless that is empty. */
export function writeRoutes(data: Dataset, clock: Clock): Routes<object | void> {
  /** The body, which must have the space-separated keys. */
  function need(request: SandboxRequest, keys: string): Fields {
    const body = (jsonOf(request) ?? {}) as Fields;
    const missing = keys.split(' ').find((key) => key && !(key in body));
    if (missing) throw new InvalidInput(`${missing} is required.`);
    return body;
  }
  function find(model: string, id: unknown): KomboRecord {
    const record = data.list(model).find((row) => row.id === id || `remote:${String(row.remote_id)}` === id);
    if (!record) throw new InvalidInput(`${model} has no ${String(id)}.`);
    return record;
  }
  const edit = (model: string, id: string, patch: Fields) => data.update(model, find(model, id).id, patch);
  const takes =
    (keys: string, model?: string, answer: object = {}) =>
    (request: SandboxRequest, id: string) => {
      need(request, keys);
      if (model) find(model, id);
      return answer;
    };
  function remove(model: string, id: string): KomboRecord {
    const record = find(model, id);
    data.remove(model, record.id);
    return data.get(model, record.id);
  }
  function tag(request: SandboxRequest, id: string, isAdded: boolean): void {
    const { name } = need(request, 'tag').tag as Fields;
    const others = (find('ats_candidates', id).tags as KomboRecord[]).filter((other) => other.name !== name);
    const added = isAdded
      ? [data.list('ats_tags').find((other) => other.name === name) ?? data.add('ats_tags', { name })]
      : [];
    edit('ats_candidates', id, { tag_ids: [...others, ...added].map((each) => each.id) });
  }
  const files = (key: string, model: string) => (_: SandboxRequest, id: string) => ({
    results: data
      .list('ats_attachments')
      .filter((file) => file[key] === find(model, id).id)
      .map((file) => ({
        ...file,
        data_url: 'https://files.example.com/signed',
        content_type: 'application/pdf',
      })),
  });
  const INTERVIEW = 'title start_time end_time interviewer_user_ids organizer_user_id location';
  const assignment = { id: 'assignment', employee_id: 'employee', skill_id: 'skill', current_level: null };

  return {
    'PUT /ats/applications/{id}/stage': (request, id) =>
      void edit('ats_applications', id, {
        current_stage_id: find('ats_application_stages', need(request, 'stage_id').stage_id).id,
      }),
    'POST /ats/applications/{id}/reject'(request, id) {
      const { name } = find(
        'ats_rejection_reasons',
        need(request, 'rejection_reason_id').rejection_reason_id,
      );
      edit('ats_applications', id, {
        outcome: 'DECLINED',
        rejection_reason_name: name,
        rejected_at: clock.iso(),
      });
    },
    'POST /ats/applications/{id}/notes'(request, id) {
      const { content } = need(request, 'content content_type');
      const { candidate_id } = find('ats_applications', id);
      data.add('ats_notes', { candidate_id, application_id: id, content_html: content });
    },
    'POST /ats/applications/{id}/result-links': takes('label url', 'ats_applications'),
    'POST /ats/applications/{id}/attachments': takes('attachment', 'ats_applications'),
    'POST /ats/applications/{id}/interviews': takes(INTERVIEW, 'ats_applications'),
    'PATCH /ats/applications/{id}/interviews': takes(`interview_id ${INTERVIEW}`, 'ats_applications'),
    'POST /ats/candidates/{id}/result-links': takes('label url', 'ats_candidates'),
    'POST /ats/candidates/{id}/attachments': takes('attachment', 'ats_candidates'),
    'POST /ats/candidates/{id}/tags': (request, id) => tag(request, id, true),
    'DELETE /ats/candidates/{id}/tags': (request, id) => tag(request, id, false),
    'POST /ats/import-tracked-application': takes('tracked_at', undefined, {
      id: 'TrackedAppLication111111',
      tracked_at: null,
      imported_id: {},
    }),
    'POST /ats/custom/avionte/synced-jobs': takes('job_remote_id'),
    'DELETE /ats/custom/avionte/synced-jobs/{id}': takes(''),
    'GET /ats/applications/{id}/attachments': files('application_id', 'ats_applications'),
    'GET /ats/candidates/{id}/attachments': files('candidate_id', 'ats_candidates'),
    'GET /ats/actions/{name}': () => ({ attachment_restrictions: null }),

    'GET /hris/employees/form': () => ({ properties: {} }),
    'POST /hris/employees/form': takes('properties', undefined, {
      id: null,
      remote_id: null,
      prehire: { remote_id: 'prehire' },
    }),
    'POST /hris/employees': (request) => data.add('hris_employees', need(request, 'first_name last_name')),
    'PATCH /hris/employees/{id}': (request, id) => edit('hris_employees', id, need(request, '')),
    'POST /hris/employees/{id}/documents': takes('category_id document', 'hris_employees'),
    'POST /hris/absences'(request) {
      const given = need(request, 'employee_id absence_type_id start_date end_date employee_note');
      return data.add('hris_absences', {
        employee_id: find('hris_employees', given.employee_id).id,
        type_id: find('hris_absence_types', given.absence_type_id).id,
        start_date: String(given.start_date).slice(0, 10),
        end_date: String(given.end_date).slice(0, 10),
        employee_note: given.employee_note,
        status: given.status ?? 'REQUESTED',
      });
    },
    'DELETE /hris/absences/{id}': (_, id) => remove('hris_absences', id),
    'POST /hris/skills': (request) => data.add('hris_skills', { name: need(request, 'name').name }),
    'PATCH /hris/skills/{id}': (request, id) => edit('hris_skills', id, need(request, '')),
    'DELETE /hris/skills/{id}': (_, id) => remove('hris_skills', id),
    'GET /hris/employee-skill-assignments': () => ({ results: [assignment], next: null }),
    'POST /hris/employee-skill-assignments': takes('employee_id skill_id', undefined, assignment),
    'PATCH /hris/employee-skill-assignments/{id}': takes('current_level', undefined, assignment),
    'DELETE /hris/employee-skill-assignments/{id}': takes('', undefined, assignment),
    'POST /hris/provisioning-groups/{id}/diff': takes('provisioned_users options', undefined, {
      users: { to_provision: [], to_deprovision: [], already_provisioned: [] },
    }),
    'POST /hris/provisioning-groups/{id}/setup-links': takes('', undefined, {
      url: 'https://connect.example.com/setup',
      expires_at: clock.iso(),
    }),

    'POST /lms/course-progressions'(request) {
      const { user_id, course_revision_id } = need(request, 'user_id course_revision_id');
      return data.add('lms_course_progressions', {
        user_id: find('lms_users', user_id).id,
        course_revision_id: find('lms_course_revisions', course_revision_id).id,
        status: 'ENROLLED',
        completed_at: null,
      });
    },
    'POST /lms/course-progressions/{id}/complete': (_, id) =>
      edit('lms_course_progressions', id, { status: 'COMPLETED', completed_at: clock.iso() }),
    'POST /lms/courses/bulk': takes('items', undefined, { task_id: 'task' }),
    'GET /lms/courses/bulk/{id}': (_, task_id) => ({
      task_id,
      created_at: clock.iso(),
      status: 'PENDING',
      completed_at: null,
    }),
    'POST /lms/courses/{id}/deactivate': (_, id) => find('lms_courses', id),
  };
}

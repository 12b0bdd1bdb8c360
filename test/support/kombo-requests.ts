import { LIVE_READS } from '../../core/unified/live-reads.js';
import { CV } from './ats.js';

/** A request for each write and live read that only Kombo has, about records of these three customers. */
export function komboRequests({ ats, hris, lms }) {
  const some = ({ customer }, list) => customer.idAt(list, 0);
  const [application_id, employee_id] = [some(ats, 'ats_applications'), some(hris, 'hris_employees')];
  const skill_id = hris.customer.add('hris_skills').id;
  const [user, day] = [some(ats, 'ats_users'), '2027-01-04'];
  const interview = {
    application_id,
    title: 'On site',
    start_time: `${day}T09:00:00Z`,
    end_time: `${day}T10:00:00Z`,
    interviewer_user_ids: [user],
    organizer_user_id: user,
    location: { type: 'VIRTUAL' },
  };
  const writes = {
    ats_create_interview: interview,
    ats_update_interview: { ...interview, interview_id: 'interview' },
    ats_import_tracked_application: { tracked_at: null },
    ats_avionte_add_synced_job: { job_remote_id: '7' },
    ats_avionte_remove_synced_job: { job_remote_id: '7' },
    hris_create_employee: { first_name: 'New', last_name: 'Starter' },
    hris_create_employee_with_form: { properties: {} },
    hris_update_employee: { employee_id, job_title: 'Chef', work_email: 'chef@example.com' },
    hris_add_employee_document: {
      employee_id,
      category_id: 'contracts',
      document: { ...CV, type: undefined },
    },
    hris_create_absence: {
      employee_id,
      absence_type_id: some(hris, 'hris_absence_types'),
      start_date: day,
      end_date: day,
    },
    hris_delete_absence: { absence_id: some(hris, 'hris_absences') },
    hris_create_skill: { name: 'Baking' },
    hris_update_skill: { skill_id, name: 'Brewing' },
    hris_create_skill_assignment: { employee_id, skill_id },
    hris_update_skill_assignment: { assignment_id: 'assignment', current_level: null },
    hris_delete_skill_assignment: { assignment_id: 'assignment' },
    hris_delete_skill: { skill_id },
    hris_diff_provisioning_group: {
      group_id: 'group',
      provisioned_users: [],
      options: { employee_fields: ['id'] },
    },
    hris_create_provisioning_setup_link: { group_id: 'group' },
    lms_create_course_progression: {
      user_id: some(lms, 'lms_users'),
      course_revision_id: some(lms, 'lms_course_revisions'),
    },
    lms_complete_course_progression: { course_progression_id: some(lms, 'lms_course_progressions') },
    lms_upsert_courses: {
      items: [
        {
          origin_id: '1',
          course: { type: 'EXTERNAL', title: 'Safety', course_url: 'https://courses.example.com/1' },
        },
      ],
    },
    lms_deactivate_course: { course_id: some(lms, 'lms_courses') },
  };
  const values = {
    application_id,
    candidate_id: some(ats, 'ats_candidates'),
    action: 'ats_create_candidate',
    task_id: 'task',
  };
  const routeOf = ({ path }) => `/v1${path.replace(/\{(\w+)\}/, (_, key) => values[key])}`;
  return {
    writes,
    reads: Object.fromEntries(Object.entries(LIVE_READS).map(([name, read]) => [name, routeOf(read)])),
  };
}

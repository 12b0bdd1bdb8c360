import { afterAll, expect, test } from '@jest/globals';
import { startKomboSandbox } from '../../sandbox/kombo/index.js';
import { getAll, idsOf } from './helpers.js';

const kombo = await startKomboSandbox();
afterAll(() => kombo.close());

const customerFor = (list) => kombo.addCustomer(list.split('_')[0].toUpperCase());
const recent = async (customer, list) =>
  idsOf(await getAll(kombo, customer, list, { updated_after: new Date(Date.now() - 60_000).toISOString() }));

test.each([
  ['lms_course_progressions', 'course_revision', 'lms_course_revisions', 'title', false],
  ['lms_course_progressions', 'user', 'lms_users', 'first_name', false],
  ['lms_courses', 'provider', 'lms_course_providers', 'name', false],
  ['lms_courses', 'revisions', 'lms_course_revisions', 'title', true],
  ['ats_jobs', 'stages', 'ats_application_stages', 'name', false],
  ['ats_jobs', 'hiring_team', 'ats_users', 'first_name', false],
  ['ats_jobs', 'job_postings', 'ats_job_postings', 'title', true],
  ['ats_jobs', 'screening_questions', 'ats_screening_questions', 'title', true],
  ['ats_applications', 'job', 'ats_jobs', 'name', false],
  ['ats_applications', 'current_stage', 'ats_application_stages', 'name', false],
  ['ats_applications', 'candidate', 'ats_candidates', 'first_name', true],
  ['ats_applications', 'interviews', 'ats_interviews', 'title', true],
  ['ats_candidates', 'tags', 'ats_tags', 'name', false],
  ['ats_candidates', 'applications', 'ats_applications', 'remote_url', true],
  ['hris_employees', 'groups', 'hris_groups', 'name', false],
  ['hris_employees', 'employments', 'hris_employments', 'job_title', true],
  ['hris_employees', 'work_location', 'hris_locations', 'name', true],
  ['hris_absences', 'type', 'hris_absence_types', 'name', true],
  ['hris_payslips', 'employee', 'hris_employees', 'first_name', false],
])('an edit shows in %s.%s (%s.%s); updated_after sees it: %s', async (list, key, model, field, tracked) => {
  const customer = customerFor(list);
  const childOf = (parent) => [parent[key]].flat()[0];
  const [before] = customer.list(list);
  customer.update(model, childOf(before).id, { [field]: 'Renamed' });

  const [after] = await getAll(kombo, customer, list);
  expect(childOf(after)[field]).toBe('Renamed');
  expect(after.changed_at).toBe(before.changed_at);
  expect((await recent(customer, list)).includes(before.id)).toBe(tracked);
});

test("a new tag returns the candidate, but not the candidate's applications", async () => {
  const ats = kombo.addCustomer('ATS');
  const [before] = ats.list('ats_candidates');
  const after = ats.update('ats_candidates', before.id, { tag_ids: idsOf(ats.list('ats_tags')) });
  expect(after.changed_at).toBe(before.changed_at);
  expect(ats.get('ats_applications', before.applications[0].id).candidate.tags).toHaveLength(4);
  expect(await recent(ats, 'ats_candidates')).toEqual([before.id]);
  expect(await recent(ats, 'ats_applications')).toEqual([]);
});

test('a deleted stage leaves its jobs, and returns them', async () => {
  const ats = kombo.addCustomer('ATS');
  ats.remove('ats_application_stages', ats.idAt('ats_application_stages', 0));
  expect(ats.list('ats_jobs')[0].stages).toHaveLength(3);
  expect(await recent(ats, 'ats_jobs')).toEqual(idsOf(ats.list('ats_jobs')));
});

test('a child that moves returns both parents', async () => {
  const ats = kombo.addCustomer('ATS');
  const [from, to] = ats.list('ats_candidates');
  ats.update('ats_applications', from.applications[0].id, { candidate_id: to.id });
  expect(await recent(ats, 'ats_candidates')).toEqual([from.id, to.id]);
});

test('an edit to an embedded copy is refused, with the remedy', () => {
  const ats = kombo.addCustomer('ATS');
  expect(() => ats.update('ats_jobs', ats.idAt('ats_jobs', 0), { stages: [] })).toThrow('set stage_ids');
});

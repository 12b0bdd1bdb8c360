import { expect } from '@jest/globals';

/** What the unified API must show of the seeded company, from the real server and from its recorded answers alike. */
export async function expectSeeded(api, id, seeded) {
  const one = async (list, key) =>
    (await api.all(`/v1/${list}?remote_ids=${seeded[key]}`, { 'x-integration-id': id }))[0];
  const employee = await one('hris/employees', 'employee');
  expect(employee).toMatchObject({
    first_name: 'Test',
    last_name: 'Employee',
    job_title: 'Baker',
    work_email: 'employee@example.com',
    mobile_phone_number: null,
    employment_status: 'ACTIVE',
    start_date: '2025-03-01T00:00:00.000Z',
    ssn: null,
    manager: { last_name: 'Manager' },
    groups: [{ id: (await one('hris/groups', 'department')).id, name: 'Bakery' }],
    work_location: {
      id: (await one('hris/locations', 'location')).id,
      address: { city: 'Berlin', zip_code: '10115' },
    },
    employments: [{ pay_rate: 3000, pay_period: 'MONTH', pay_currency: expect.stringMatching(/^[A-Z]{3}$/) }],
  });
  expect(await one('hris/absences', 'leave')).toMatchObject({
    employee_id: employee.id,
    start_date: '2027-02-01',
    end_date: '2027-02-03',
    amount: 3,
    unit: 'DAYS',
    status: 'REQUESTED',
    type: { name: 'Moving', half_days_supported: true },
  });

  const job = await one('ats/jobs', 'job');
  expect(job).toMatchObject({
    name: 'Night Baker',
    status: 'OPEN',
    visibility: 'PUBLIC',
    department: 'Bakery',
    employment_type: 'FULL_TIME',
    description: '<p>Bake at night.</p><p>We answer within a week.</p>',
    location: { city: 'Berlin' },
    post_url: expect.stringMatching(/^http.*\/jobs\/night-baker/),
  });
  expect(await one('ats/applications', 'applicant')).toMatchObject({
    outcome: 'PENDING',
    job_id: job.id,
    current_stage: { name: 'New' },
    candidate_id: (await one('ats/candidates', 'applicant')).id,
  });

  const course = await one('lms/courses', 'course');
  expect(course.revisions).toMatchObject([{ title: 'Food safety', status: 'ACTIVE' }]);
  expect(await one('lms/course-progressions', 'enrollment')).toMatchObject({
    status: 'IN_PROGRESS',
    user_id: (await one('lms/users', 'learner')).id,
    course_revision_id: course.revisions[0].id,
  });
}

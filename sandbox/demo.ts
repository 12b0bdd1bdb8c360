import { hiring, startDemoEmployers } from './demo-employers.js';
import { startDemoHrSystems } from './demo-hr-systems.js';
import { createRandom, type Random } from './kit/index.js';
import { startKomboSandbox, type Category, type KomboCustomer, type KomboRecord } from './kombo/index.js';

interface DemoCustomer {
  category: Category;
  integrationId: string;
  label: string;
  models: string[];
}

export interface DemoSandbox {
  url: string;
  apiKey: string;
  webhookSecret: string;
  customers: DemoCustomer[];
  /** The bodies that connect the customers on other providers than Kombo. */
  employers: { id: string; label: string }[];
  /** Makes an edit and sends its webhook every few seconds, and hires whoever has applied, until `close()`. */
  startEditing(webhookUrl: string, options?: { everyMs?: number }): void;
  close(): Promise<void>;
}

const COMPANIES: Record<Category, { label: string; models: string[] }> = {
  ATS: { label: 'Fernhill Robotics', models: ['ats_jobs', 'ats_candidates', 'ats_applications'] },
  HRIS: { label: 'Quillstone Foods', models: ['hris_employees', 'hris_groups', 'hris_absences'] },
  LMS: { label: 'Marlowe Bay Health', models: ['lms_users', 'lms_courses', 'lms_course_progressions'] },
};

type Edit = (customer: KomboCustomer, random: Random) => unknown;

/** Taken in turn. Each adds a record when none is left to edit, so the demo never runs dry. */
const EDITS: [Category, Edit][] = [
  ['ATS', moveApplication],
  ['HRIS', promoteEmployee],
  ['LMS', completeCourse],
  ['ATS', receiveCandidate],
  ['HRIS', hireEmployees],
  ['LMS', renameRevision],
  ['ATS', closeJob],
  ['HRIS', deleteAbsence],
  ['HRIS', letEmployeeLeave],
];

export async function startDemoSandbox(): Promise<DemoSandbox> {
  const kombo = await startKomboSandbox({ seed: 'demo', rateLimit: { limit: 300, windowMs: 60_000 } });
  const connect = (category: Category) => kombo.addCustomer(category, { label: COMPANIES[category].label });
  const customers = { ATS: connect('ATS'), HRIS: connect('HRIS'), LMS: connect('LMS') };
  const random = createRandom('demo edits');
  const queue: typeof EDITS = [];
  let timer: NodeJS.Timeout | undefined;

  const employers = [...(await startDemoEmployers()), ...(await startDemoHrSystems())];
  const hireApplicants = hiring(
    () => customers.ATS.list('ats_applications'),
    ({ id }) => customers.ATS.update('ats_applications', id, { outcome: 'HIRED' }),
  );

  function editNext(): void {
    hireApplicants();
    for (const employer of employers) {
      employer.hireNewApplicants();
      employer.edit?.();
    }
    if (queue.length === 0) queue.push(...EDITS);
    for (const [category, edit] of queue.splice(0, 1)) {
      edit(customers[category], random);
      // A webhook that finds nobody is lost, as it can be in life. A later sync picks up the edit.
      customers[category].sendDataChanged().catch(() => {});
    }
  }

  return {
    url: kombo.url,
    apiKey: kombo.apiKey,
    webhookSecret: kombo.webhookSecret,
    customers: Object.values(customers).map(({ category, id }) => ({
      category,
      integrationId: id,
      ...COMPANIES[category],
    })),
    employers: employers.map(({ integration }) => integration),
    startEditing(webhookUrl, { everyMs = 4000 } = {}) {
      kombo.webhooks.url = webhookUrl;
      clearInterval(timer);
      timer = setInterval(editNext, everyMs);
    },
    async close() {
      clearInterval(timer);
      await Promise.all([kombo, ...employers].map((standIn) => standIn.close()));
    },
  };
}

/** One of the records that `fit`, or else a new one with `fields`. */
function choose(
  customer: KomboCustomer,
  random: Random,
  model: string,
  fields: Record<string, unknown>,
  fits = (record: KomboRecord) => Object.keys(fields).every((key) => record[key] === fields[key]),
): KomboRecord {
  const records = customer.list(model).filter(fits);
  return records.length > 0 ? random.pick(records) : customer.add(model, fields);
}

function moveApplication(ats: KomboCustomer, random: Random): void {
  const stages: unknown[] = ats.list('ats_application_stages').map(({ id }) => id);
  const fresh = { outcome: 'PENDING', current_stage_id: stages[0] };
  const canMove = (record: KomboRecord) =>
    record.outcome === 'PENDING' && record.current_stage_id !== stages.at(-1);
  const { id, current_stage_id } = choose(ats, random, 'ats_applications', fresh, canMove);
  ats.update('ats_applications', id, { current_stage_id: stages[stages.indexOf(current_stage_id) + 1] });
}

function receiveCandidate(ats: KomboCustomer, random: Random): void {
  ats.add('ats_applications', {
    candidate_id: ats.add('ats_candidates').id,
    job_id: choose(ats, random, 'ats_jobs', { status: 'OPEN' }).id,
    current_stage_id: ats.idAt('ats_application_stages', 0),
    outcome: 'PENDING',
    rejected_at: null,
    rejection_reason_name: null,
  });
}

function closeJob(ats: KomboCustomer, random: Random): void {
  const { id } = choose(ats, random, 'ats_jobs', { status: 'OPEN' });
  ats.update('ats_jobs', id, { status: 'CLOSED', closed_at: new Date().toISOString() });
}

function promoteEmployee(hris: KomboCustomer, random: Random): void {
  const active = { employment_status: 'ACTIVE' };
  const canRise = (record: KomboRecord) =>
    record.employment_status === 'ACTIVE' && !String(record.job_title).startsWith('Senior');
  const { id, job_title } = choose(hris, random, 'hris_employees', active, canRise);
  hris.update('hris_employees', id, { job_title: `Senior ${String(job_title)}` });
}

function letEmployeeLeave(hris: KomboCustomer, random: Random): void {
  const veteran = { employment_status: 'ACTIVE', start_date: inDays(-400) };
  const isVeteran = (record: KomboRecord) =>
    record.employment_status === 'ACTIVE' && String(record.start_date) < inDays(-1);
  const { id } = choose(hris, random, 'hris_employees', veteran, isVeteran);
  hris.update('hris_employees', id, {
    employment_status: 'INACTIVE',
    termination_date: inDays(-1),
  });
}

/** One starts today, and one next week. */
function hireEmployees(hris: KomboCustomer): void {
  hris.add('hris_employees', { employment_status: 'ACTIVE', start_date: inDays(0), termination_date: null });
  hris.add('hris_employees', { employment_status: 'PENDING', start_date: inDays(7), termination_date: null });
}

function inDays(days: number): string {
  return `${new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10)}T00:00:00.000Z`;
}

function deleteAbsence(hris: KomboCustomer, random: Random): void {
  hris.remove('hris_absences', choose(hris, random, 'hris_absences', {}).id);
  // The list never empties, which a mirror would rightly treat as suspect.
  if (hris.list('hris_absences').length < 5) hris.add('hris_absences');
}

function completeCourse(lms: KomboCustomer, random: Random): void {
  const { id } = choose(lms, random, 'lms_course_progressions', {
    status: 'IN_PROGRESS',
    completed_at: null,
  });
  lms.update('lms_course_progressions', id, { status: 'COMPLETED', completed_at: new Date().toISOString() });
}

function renameRevision(lms: KomboCustomer, random: Random): void {
  const { id, title } = choose(lms, random, 'lms_course_revisions', {});
  const [name, edition = '1'] = String(title).split(', edition ');
  lms.update('lms_course_revisions', id, { title: `${name}, edition ${Number(edition) + 1}` });
}

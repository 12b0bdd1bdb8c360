import { JOB_TITLES } from '../kit/fiction.js';
import { personOf, pick, uuidOf } from '../kit/fields.js';
import type { Fields, Model } from '../kit/records.js';

export const PLAN_ID = '91a40000-0000-4000-8000-000000000000';

const STAGES = [
  { title: 'Application Review', type: 'PreInterviewScreen' },
  { title: 'First Round', type: 'Active' },
  { title: 'Offer', type: 'Offer' },
  { title: 'Hired', type: 'Hired' },
  { title: 'Archived', type: 'Archived' },
].map((stage, index) => ({
  id: `5a5e0000-0000-4000-8000-00000000000${index}`,
  ...stage,
  orderInInterviewPlan: index,
  interviewPlanId: PLAN_ID,
}));

const SOURCE = { id: '50c0ce00-0000-4000-8000-000000000000', title: 'Applied', isArchived: false };
const REASON = {
  id: 'a4c41be0-0000-4000-8000-000000000000',
  text: 'Position filled',
  reasonType: 'RejectedByOrg',
};

const primary = (contacts: unknown) => (contacts as Fields[] | null)?.find((contact) => contact.isPrimary);

export const MODELS: Record<string, Model> = {
  jobs: {
    count: JOB_TITLES.length,
    seed: ({ nth, index, random }) => ({
      title: nth(JOB_TITLES),
      status: { 5: 'Archived', 6: 'Closed', 7: 'Draft' }[index] ?? 'Open',
      confidential: false,
      employmentType: nth(['FullTime', 'Contract', 'Intern']),
      customRequisitionId: `REQ-${100 + index}`,
      departmentId: uuidOf(index, random),
      locationId: nth([uuidOf(index, random), null]),
      jobPostingIds: [uuidOf(index, random)],
      customFields: nth([[{ id: uuidOf(index, random), title: 'Level', value: 'Senior' }], []]),
    }),
  },
  candidates: {
    count: 24,
    seed(seed) {
      const { name, email, phone } = personOf(seed);
      return {
        name,
        emailAddresses: [{ value: email, type: 'Personal', isPrimary: true }],
        phoneNumbers: seed.nth([[{ value: phone, type: 'Personal', isPrimary: true }], []]),
        socialLinks: [],
        tags: seed.nth([
          [{ id: '7a600000-0000-4000-8000-000000000000', title: 'Referral', isArchived: false }],
          [],
        ]),
        applicationIds: [],
        fileHandles: [],
        customFields: [],
      };
    },
    view: (row, records) => ({
      ...row,
      primaryEmailAddress: primary(row.emailAddresses),
      applicationIds: (row.applicationIds as string[]).filter((id) => records.find('applications', id)),
    }),
  },
  applications: {
    count: 30,
    seed({ link, nth, index, at }) {
      const status = nth(['Active', 'Active', 'Lead', 'Active', 'Hired', 'Archived']);
      return {
        candidateId: link('candidates').id,
        jobId: link('jobs').id,
        status,
        currentInterviewStage: nth(STAGES.slice(0, 3)),
        source: index % 2 === 0 ? SOURCE : null,
        archiveReason: status === 'Archived' ? REASON : null,
        archivedAt: status === 'Archived' ? at : null,
        customFields: [],
      };
    },
    added(row, records) {
      const candidate = records.row('candidates', row.candidateId);
      candidate.applicationIds = [candidate.applicationIds, row.id].flat();
    },
    view({ candidateId, jobId, ...row }, records) {
      const candidate = records.row('candidates', candidateId);
      return {
        ...row,
        candidate: { ...pick(candidate, 'id name'), primaryEmailAddress: primary(candidate.emailAddresses) },
        job: pick(records.row('jobs', jobId), 'id title locationId departmentId'),
      };
    },
    owners: { candidateId: 'candidates', jobId: 'jobs' },
  },
  interview_stages: { count: STAGES.length, seed: ({ nth }) => nth(STAGES) },
  archive_reasons: { count: 1, seed: () => REASON },
  tags: { count: 0, seed: () => ({ isArchived: false }) },
  notes: { count: 0, seed: () => ({}), owners: { candidateId: 'candidates' } },
};

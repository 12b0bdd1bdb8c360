import { SynclineClient } from '../../sdk/index.js';
import { uniqueId } from './basics.js';
import { API_KEY } from './stack.js';

export const clientOf = (stack, options = {}) =>
  new SynclineClient({ url: stack.url, apiKey: API_KEY, ...options });

export const newCandidate = () => ({
  first_name: 'Test',
  last_name: 'Applicant',
  email_address: `${uniqueId()}@example.com`,
});

export const CV = { name: 'cv.pdf', type: 'CV', content_type: 'application/pdf', data: btoa('%PDF-1.4') };

/** By provider: the settings that sync all that writes need, and what a recruiter does in its own app. */
export const ATS = {
  kombo: {
    config: {
      models: ['jobs', 'candidates', 'applications', 'application_stages', 'rejection_reasons'].map(
        (list) => `ats_${list}`,
      ),
    },
    hire: ({ customer }, { id }) => customer.update('ats_applications', id, { outcome: 'HIRED' }),
    notes: ({ customer }) => customer.list('ats_notes'),
  },
  greenhouse: {
    hire: ({ sandbox }, { remote_id }) => sandbox.update('applications', remote_id, { status: 'hired' }),
    notes: ({ sandbox }) => sandbox.list('notes'),
  },
  lever: {
    hire({ sandbox }, { remote_id }) {
      const { id: reason } = sandbox.list('archive_reasons').find(({ type }) => type === 'hired');
      sandbox.update('opportunities', remote_id, { archived: { reason, archivedAt: Date.now() } });
    },
    notes: ({ sandbox }) => sandbox.list('notes'),
  },
  ashby: {
    config: { models: ['jobs', 'candidates', 'applications', 'archive_reasons', 'interview_stages'] },
    hire: ({ sandbox }, { remote_id }) => sandbox.update('applications', remote_id, { status: 'Hired' }),
    notes: ({ sandbox }) => sandbox.list('notes'),
  },
  workable: {
    config: {
      models: ['jobs', 'candidates', 'stages', 'disqualification_reasons'],
      settings: { member_id: 'member' },
    },
    hire: ({ sandbox }, { remote_id }) =>
      sandbox.update('candidates', remote_id, { stage: 'Hired', hired_at: new Date().toISOString() }),
    notes: ({ sandbox }) => sandbox.list('comments'),
  },
};

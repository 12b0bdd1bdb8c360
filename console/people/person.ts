import type { PersonSummary } from '../../server/people.js';
import { path } from '../api/request.js';

export const KINDS: Record<string, string> = {
  hris_employees: 'Employee',
  ats_candidates: 'Candidate',
  lms_users: 'Learner',
};

export const nameOf = ({ name, emails }: PersonSummary) =>
  name ?? emails[0] ?? 'Someone without a stored name';

export const pageOf = (integrationId: string, { list, id }: PersonSummary) =>
  path`/integrations/${integrationId}/people/${list}/${id}`;

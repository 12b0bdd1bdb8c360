import type { ShownJob } from '../../server/routes/jobs.js';

export const nameOf = ({ name, remote_id, id }: ShownJob) => name ?? remote_id ?? id;

/** What tells two jobs of one name apart. */
export const detailsOf = ({ job_code, location }: ShownJob) =>
  [job_code, location].filter(Boolean).join(' · ');

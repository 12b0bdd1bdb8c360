import { Anchor, Button, Group } from '@mantine/core';
import { Link } from 'react-router';
import type { Posting } from '../../core/apply/posting.js';
import { useApi, usePages, type List } from '../api/queries.js';
import { path } from '../api/request.js';
import { SelectFilter, useFilters } from '../parts/filters.js';
import { Row, RowLink, Rows } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Status } from '../parts/status.js';
import { Ago, Timestamp } from '../parts/time.js';
import { STAGES, type ListedApplication } from './state.js';

const STATUSES = { '': 'All applications', PENDING: 'Pending', SUBMITTED: 'Submitted', FAILED: 'Failed' };

/** What to call the postings that these went to, by id. */
function usePostingNames(applications: ListedApplication[]): Map<string, string> {
  const ids = [...new Set(applications.map(({ job_posting_id }) => job_posting_id))];
  const { data } = useApi<List<Posting>>(
    '/v1/ai-apply/postings',
    { ids: ids.join(), page_size: ids.length },
    { live: false, enabled: ids.length > 0 },
  );
  const nameOf = ({ career_site, job_code, url }: Posting) =>
    `${career_site.label} · ${job_code ?? new URL(url).pathname}`;
  return new Map(data?.results.map((posting) => [posting.id, nameOf(posting)]));
}

export function ApplicationsTab() {
  const [{ status, posting }, setFilters] = useFilters();
  const pages = usePages<ListedApplication>('/v1/ai-apply/applications', {
    statuses: status,
    job_posting_ids: posting,
  });
  const postingNames = usePostingNames(pages.page.data?.results ?? []);
  const empty = (
    <Empty
      title={status ? 'No application matches' : 'No applications yet'}
      hint="Your product sends them through POST /v1/ai-apply/apply."
    />
  );
  return (
    <>
      <Group gap="xs">
        <SelectFilter
          label="Status"
          options={STATUSES}
          value={status}
          onChange={(status) => setFilters({ status })}
        />
        {posting && (
          <Button variant="light" rightSection="×" onClick={() => setFilters({ posting: undefined })}>
            Only one posting
          </Button>
        )}
      </Group>
      <Paged pages={pages} empty={empty}>
        {(applications) => (
          <Rows columns={['Candidate', 'Stage', 'Posting', 'Received', 'Updated']}>
            {applications.map(({ id, candidate_email, stage, job_posting_id, created_at, updated_at }) => (
              <Row
                key={id}
                cells={[
                  <RowLink to={id}>{candidate_email ?? id}</RowLink>,
                  <Status {...STAGES[stage]} />,
                  <Anchor component={Link} to={path`/apply/postings/${job_posting_id}`}>
                    {postingNames.get(job_posting_id) ?? job_posting_id}
                  </Anchor>,
                  <Timestamp at={created_at} />,
                  <Ago at={updated_at} />,
                ]}
              />
            ))}
          </Rows>
        )}
      </Paged>
    </>
  );
}

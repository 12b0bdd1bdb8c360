import { Anchor, Button, Group } from '@mantine/core';
import { Link } from 'react-router';
import { usePages, whileUnsettled } from '../api/queries.js';
import { path } from '../api/request.js';
import { SearchFilter, SelectFilter, useFilters } from '../parts/filters.js';
import { Row, RowLink, Rows } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Status } from '../parts/status.js';
import { Ago, Timestamp } from '../parts/time.js';
import { ERASED_HINT, STAGES, type ListedApplication } from './state.js';

const STATUSES = { '': 'All applications', PENDING: 'Pending', SUBMITTED: 'Submitted', FAILED: 'Failed' };

export function ApplicationsTab() {
  const [{ status, posting, search }, setFilters] = useFilters();
  const pages = usePages<ListedApplication>(
    '/v1/ai-apply/applications',
    {
      statuses: status,
      job_posting_ids: posting,
      search,
      newest_first: 'true',
    },
    { live: search ? whileUnsettled : true },
  );
  const empty = (
    <Empty
      title={(status ?? search) ? 'No application matches' : 'No applications yet'}
      hint={search ? ERASED_HINT : 'Your product sends them through POST /v1/ai-apply/apply.'}
    />
  );
  return (
    <>
      <Group gap="xs">
        <SearchFilter
          label="Search by name, email or posting"
          value={search}
          onChange={(search) => setFilters({ search })}
        />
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
        {(applications) => <ApplicationRows rows={applications} />}
      </Paged>
    </>
  );
}

export function ApplicationRows({ rows }: { rows: ListedApplication[] }) {
  return (
    <Rows columns={['Candidate', 'Stage', 'Posting', 'Received', 'Updated']}>
      {rows.map(
        ({
          id,
          candidate_name,
          candidate_email,
          stage,
          job_posting_id,
          posting_label,
          created_at,
          updated_at,
        }) => (
          <Row
            key={id}
            cells={[
              <>
                <RowLink to={path`/apply/applications/${id}`}>
                  {candidate_email ?? 'An erased candidate'}
                </RowLink>
                <span className="quiet clipped">{candidate_name}</span>
              </>,
              <Status {...STAGES[stage]} />,
              <Anchor component={Link} className="value" to={path`/apply/postings/${job_posting_id}`}>
                {posting_label}
              </Anchor>,
              <Timestamp at={created_at} />,
              <Ago at={updated_at} />,
            ]}
          />
        ),
      )}
    </Rows>
  );
}

import { Group } from '@mantine/core';
import type { Posting } from '../../core/apply/posting.js';
import { usePages } from '../api/queries.js';
import { path } from '../api/request.js';
import { SearchFilter, SelectFilter, useFilters } from '../parts/filters.js';
import { Row, RowLink, Rows } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { labelsOf, Status } from '../parts/status.js';
import { Ago } from '../parts/time.js';
import { AVAILABILITIES } from './state.js';

export function PostingsTab() {
  const [{ availability, search }, setFilters] = useFilters();
  const pages = usePages<Posting>('/v1/ai-apply/postings', {
    ...(availability === 'review' ? { needs_review: 'true' } : { availabilities: availability }),
    search,
  });
  const empty = (
    <Empty
      title={(availability ?? search) ? 'No posting matches' : 'No postings yet'}
      hint="Add a job's URL, and Syncline turns its application form into an API."
    />
  );
  return (
    <>
      <Group gap="xs">
        <SearchFilter
          label="Search by site, job code or URL"
          value={search}
          onChange={(search) => setFilters({ search })}
        />
        <SelectFilter
          label="Availability"
          options={{ '': 'All postings', ...labelsOf(AVAILABILITIES), review: 'To be reviewed' }}
          value={availability}
          onChange={(availability) => setFilters({ availability })}
        />
      </Group>
      <Paged pages={pages} empty={empty}>
        {(postings) => <PostingRows rows={postings} />}
      </Paged>
    </>
  );
}

export function PostingRows({ rows }: { rows: Posting[] }) {
  return (
    <Rows columns={['Posting', 'Career site', 'Job code', 'Availability', 'Updated']}>
      {rows.map(({ id, url, career_site, job_code, availability, problem, review, updated_at }) => (
        <Row
          key={id}
          cells={[
            <RowLink to={path`/apply/postings/${id}`}>{url}</RowLink>,
            career_site.label,
            job_code,
            <Status {...AVAILABILITIES[availability]} />,
            <Ago at={updated_at} />,
          ]}
          aside={
            (problem ?? review.length > 0) &&
            availability !== 'ARCHIVED' && <Notice tone="warn" reason={problem ?? review.join(' ')} />
          }
        />
      ))}
    </Rows>
  );
}

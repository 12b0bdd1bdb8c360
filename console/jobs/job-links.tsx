import { Box, Group, Stack } from '@mantine/core';
import type { ShownLink } from '../../server/routes/jobs.js';
import { usePages } from '../api/queries.js';
import { path, request } from '../api/request.js';
import { Action } from '../parts/actions.js';
import { SelectFilter, useFilters } from '../parts/filters.js';
import { Row, Rows, Section } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Status, type Look } from '../parts/status.js';
import { humanize } from '../parts/words.js';
import { ChooseJob } from './choose-job.js';
import { detailsOf, nameOf } from './job-words.js';

const FILTERS = { '': 'To confirm', ACTIVE: 'Active', INACTIVE: 'Inactive' };

function lookOf({ status, inactive_reason: reason }: ShownLink): Look {
  if (reason) return { label: humanize(reason), tone: 'quiet' };
  return { label: humanize(status), tone: status === 'ACTIVE' ? 'good' : 'warn' };
}

export function JobLinks({ id }: { id: string }) {
  const [{ links: status }, setFilters] = useFilters();
  const pages = usePages<ShownLink>(path`/v1/integrations/${id}/job-links`, {
    status: status ?? 'UNCONFIRMED',
    page_size: 10,
  });
  const empty = (
    <Empty
      title={status ? `No link is ${status.toLowerCase()}` : 'No link waits for you'}
      hint={`Your product links its own jobs through PUT /v1/integrations/${id}/job-links/{id}. An id, a code or a URL links by itself; a title needs a person.`}
    />
  );
  return (
    <Section
      title="Links to your jobs"
      actions={
        <SelectFilter
          label="Links"
          options={FILTERS}
          value={status}
          onChange={(links) => setFilters({ links })}
        />
      }
    >
      <Paged pages={pages} empty={empty}>
        {(links) => (
          <Rows columns={['Your job', "The customer's job", 'Status', '']}>
            {links.map((link) => (
              <LinkRow key={link.id} id={id} link={link} />
            ))}
          </Rows>
        )}
      </Paged>
    </Section>
  );
}

function LinkRow({ id, link }: { id: string; link: ShownLink }) {
  const { title = link.id, ...clues } = link.given;
  async function confirm(jobId: string) {
    await request('POST', path`/v1/integrations/${id}/job-links/${link.id}/confirm`, { job_id: jobId });
    return `Linked ${title}.`;
  }
  const matchedBy = link.matched_by === 'person' ? 'a person' : link.matched_by?.replace('_', ' ');
  return (
    <Row
      cells={[
        <Named name={title} details={[title !== link.id && link.id, ...Object.values(clues)]} />,
        link.job ? (
          <Named name={nameOf(link.job)} details={[detailsOf(link.job), `linked by ${matchedBy}`]} />
        ) : (
          <Suggestions {...link} confirm={confirm} />
        ),
        <Status {...lookOf(link)} />,
        <Group justify="end">
          <ChooseJob id={id} title={title} confirm={confirm} />
        </Group>,
      ]}
    />
  );
}

function Suggestions({ suggestions, confirm }: ShownLink & { confirm: (jobId: string) => Promise<string> }) {
  if (suggestions.length === 0) return <span className="quiet">No open, exposed job is like it</span>;
  return (
    <Stack gap="xs">
      {suggestions.map((job) => (
        <Group key={job.id} justify="space-between" wrap="nowrap">
          <Named name={nameOf(job)} details={[detailsOf(job), `${Math.round(100 * job.score)}% alike`]} />
          <Action
            scope="write"
            flex="none"
            variant="light"
            aria-label={`Confirm ${nameOf(job)}`}
            run={() => confirm(job.id)}
          >
            Confirm
          </Action>
        </Group>
      ))}
    </Stack>
  );
}

function Named({ name, details }: { name: string; details: unknown[] }) {
  return (
    <Box className="value" miw={160}>
      {name}
      <Box c="dimmed" fz="xs">
        {details.filter(Boolean).join(' · ')}
      </Box>
    </Box>
  );
}

import { Radio, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import type { ShownJob } from '../../server/routes/jobs.js';
import { useApi, type List } from '../api/queries.js';
import { path } from '../api/request.js';
import { DialogAction } from '../parts/actions.js';
import { SearchFilter } from '../parts/filters.js';
import { Loaded } from '../parts/loaded.js';
import { humanize } from '../parts/words.js';
import { detailsOf, nameOf } from './job-words.js';

interface Props {
  id: string;
  /** Of the user's own job. */
  title: string;
  confirm: (jobId: string) => Promise<string>;
}

/** For when no suggestion is right, or a link is wrong. */
export function ChooseJob({ id, title, confirm }: Props) {
  const [jobId, setJobId] = useState<string>();
  return (
    <DialogAction
      scope="write"
      button="Choose a job"
      title={`Which job is ${title}?`}
      submit="Link"
      run={() => (jobId ? confirm(jobId) : Promise.reject(new Error('Choose one of the jobs.')))}
    >
      <Candidates id={id} chosen={jobId} onChoose={setJobId} />
    </DialogAction>
  );
}

function obstacleTo({ status, exposed }: ShownJob): string | undefined {
  if (status && status !== 'OPEN') return humanize(status);
  return exposed ? undefined : 'Not exposed';
}

function Candidates({
  id,
  chosen,
  onChoose,
}: {
  id: string;
  chosen?: string;
  onChoose: (jobId?: string) => void;
}) {
  const [search, setSearch] = useState('');
  const query = useApi<List<ShownJob>>(
    path`/v1/integrations/${id}/jobs`,
    { search, page_size: 8 },
    { live: false },
  );
  function searchFor(text: string): void {
    setSearch(text);
    onChoose(undefined);
  }
  return (
    <>
      <SearchFilter label="Search by name or job code" value={search} onChange={searchFor} />
      <Loaded query={query}>
        {({ results, next }) => (
          <Radio.Group aria-label="Jobs" value={chosen ?? null} onChange={onChoose}>
            <Stack gap="xs">
              {results.map((job) => {
                const obstacle = obstacleTo(job);
                return (
                  <Radio
                    key={job.id}
                    size="xs"
                    data-row
                    value={job.id}
                    label={nameOf(job)}
                    description={obstacle ?? detailsOf(job)}
                    disabled={obstacle !== undefined}
                  />
                );
              })}
              <Text c="dimmed" size="sm">
                {results.length === 0 && 'No job matches.'}
                {next && 'Search to find the others.'}
              </Text>
            </Stack>
          </Radio.Group>
        )}
      </Loaded>
    </>
  );
}

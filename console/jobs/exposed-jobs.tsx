import { Group, Switch, type SwitchProps } from '@mantine/core';
import type { Exposure } from '../../core/job-links/link.js';
import type { ShownJob } from '../../server/routes/jobs.js';
import { refresh, useCommand, usePages } from '../api/queries.js';
import { path, request } from '../api/request.js';
import { SearchFilter, useFilters } from '../parts/filters.js';
import { Row, Rows, Section } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Status } from '../parts/status.js';
import { toastError } from '../parts/toasts.js';
import { humanize } from '../parts/words.js';
import { useRefusal } from '../shell/session.js';
import { nameOf } from './job-words.js';

export function ExposedJobs({ id, byDefault }: { id: string; byDefault: boolean }) {
  const [{ search }, setFilters] = useFilters();
  const pages = usePages<ShownJob>(path`/v1/integrations/${id}/jobs`, { search });
  const choose = (exposure: Partial<Exposure>) =>
    request('PUT', path`/v1/integrations/${id}/exposure`, exposure);
  return (
    <Section title="Exposed jobs">
      <Group justify="space-between">
        <SearchFilter
          label="Search by name or job code"
          value={search}
          onChange={(search) => setFilters({ search })}
        />
        <SavedSwitch
          label="Expose jobs by default, except drafts, and confidential and internal ones"
          checked={byDefault}
          save={(exposed) => choose({ default: exposed })}
        />
      </Group>
      <Paged pages={pages} empty={<Empty title={search ? 'No job matches' : 'The customer has no jobs'} />}>
        {(jobs) => (
          <Rows columns={['Job', 'Job code', 'Location', 'Status', 'Exposed']}>
            {jobs.map((job) => (
              <Row
                key={job.id}
                cells={[
                  <span className="value">{nameOf(job)}</span>,
                  job.job_code,
                  <span className="clipped">{job.location}</span>,
                  job.status && (
                    <Status label={humanize(job.status)} tone={job.status === 'OPEN' ? 'good' : 'quiet'} />
                  ),
                  <SavedSwitch
                    aria-label={`Expose ${nameOf(job)}`}
                    data-row
                    checked={job.exposed}
                    save={(exposed) => choose({ jobs: { [job.id]: exposed } })}
                  />,
                ]}
              />
            ))}
          </Rows>
        )}
      </Paged>
    </Section>
  );
}

/** Moves at once, and back if the server refuses. */
function SavedSwitch({
  checked,
  save,
  ...props
}: SwitchProps & { save: (isOn: boolean) => Promise<unknown> }) {
  const refusal = useRefusal({ scope: 'write' });
  const { mutate, isPending, variables } = useCommand((isOn: boolean) => save(isOn).then(refresh));
  return (
    <Switch
      {...props}
      size="xs"
      withThumbIndicator={false}
      disabled={refusal !== undefined}
      checked={isPending ? variables : checked}
      onChange={({ target }) => mutate(target.checked, { onError: toastError })}
    />
  );
}

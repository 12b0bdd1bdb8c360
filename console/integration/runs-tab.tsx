import { Group, Stack } from '@mantine/core';
import type { Run } from '../../core/integrations/runs.js';
import type { Schedule } from '../../core/integrations/schedule.js';
import { usePages } from '../api/queries.js';
import { path, withQuery } from '../api/request.js';
import { Facts, Row, RowLink, Rows, Section } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { Status, type Look } from '../parts/status.js';
import { Timestamp } from '../parts/time.js';
import { duration, humanize, number } from '../parts/words.js';
import { FailedRequests } from './failed-requests.js';
import { Models } from './models.js';
import { RunProgress } from './run-progress.js';
import { NextRun, useIntegration } from './state.js';

const OUTCOMES: Record<Run['status'], Look> = {
  RUNNING: { label: 'Running', tone: 'busy' },
  SUCCEEDED: { label: 'Succeeded', tone: 'good' },
  FAILED: { label: 'Failed', tone: 'bad' },
};

function describeSchedule(schedule: Schedule | null): string {
  if (!schedule) return 'None; webhooks start runs';
  return schedule.every ? `Every ${schedule.every}` : `${schedule.cron} (${schedule.timezone ?? 'UTC'})`;
}

export function RunsTab() {
  const { id, paused, last_run, next_run, schedule, full_resync_every, monitor, created_at } =
    useIntegration();
  const runs = usePages<Run>(path`/v1/integrations/${id}/runs`);
  return (
    <>
      <Facts
        facts={{
          'Next run': <NextRun run={next_run} />,
          Schedule: describeSchedule(schedule),
          'Full resync': `Every ${full_resync_every}`,
          Delivers: monitor ? 'What its monitor lets through' : 'Every change',
          Connected: <Timestamp at={created_at} />,
        }}
      />
      <Models />
      <Section title="Runs">
        {last_run?.status === 'RUNNING' && !paused && <RunProgress run={last_run} />}
        <Paged
          pages={runs}
          empty={<Empty title="No runs yet" hint="The first starts as soon as a worker is free." />}
        >
          {(rows) => (
            <Rows columns={['Began', 'Outcome', 'Trigger', 'Models', 'Fetched', 'Result', 'Took']}>
              {rows.map((run) => (
                <RunRow key={run.id} run={run} />
              ))}
            </Rows>
          )}
        </Paged>
      </Section>
    </>
  );
}

function RunRow({ run }: { run: Run }) {
  const { error, warnings, failed_requests, models, started_at, finished_at } = run;
  const notices = (
    <Stack gap={4}>
      {error && <Notice tone="bad" reason={error.reason} />}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn" reason={warning} />
      ))}
      <FailedRequests requests={failed_requests} />
    </Stack>
  );
  return (
    <Row
      cells={[
        <RowLink to={withQuery('changes', { run: run.id })}>
          <Timestamp at={started_at} />
        </RowLink>,
        <Status {...OUTCOMES[run.status]} />,
        humanize(run.trigger),
        <span className="clipped quiet" title={models.join(', ')}>
          {models.join(', ')}
        </span>,
        number(run.fetched),
        <Tally run={run} />,
        finished_at && duration(Date.parse(finished_at) - Date.parse(started_at)),
      ]}
      aside={(error || warnings.length > 0 || failed_requests.length > 0) && notices}
    />
  );
}

const TALLIES = [
  ['added', 'good'],
  ['changed', 'busy'],
  ['removed', 'bad'],
  ['held', 'warn'],
] as const;

function Tally({ run }: { run: Run }) {
  const tallies = TALLIES.filter(([name]) => run[name] > 0);
  if (tallies.length === 0) return <span className="quiet">no changes</span>;
  return (
    <Group gap="0 10px">
      {tallies.map(([name, tone]) => (
        <span key={name} className="toned" data-tone={tone}>
          {number(run[name])} {name}
        </span>
      ))}
    </Group>
  );
}

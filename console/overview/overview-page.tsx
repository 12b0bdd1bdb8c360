import { Button, Group } from '@mantine/core';
import { useNavigate } from 'react-router';
import type { Overview, OverviewRow } from '../../server/routes/overview.js';
import { useApi } from '../api/queries.js';
import { path } from '../api/request.js';
import { ProblemNotice } from '../integration/problem-notice.js';
import { NextRun, STATES } from '../integration/state.js';
import { WriteButton } from '../parts/actions.js';
import { SearchFilter, SelectFilter, useFilters } from '../parts/filters.js';
import { Page, Row, RowLink, Rows } from '../parts/layout.js';
import { Empty, Loaded, Pager } from '../parts/loaded.js';
import { Status } from '../parts/status.js';
import { Ago } from '../parts/time.js';
import { number, plural } from '../parts/words.js';
import { Decisions } from './decisions.js';
import { DeliveryProblems } from './delivery-problems.js';
import { SharedProblem } from './shared-problems.js';
import { Sparkline } from './sparkline.js';
import { StateTiles } from './state-tiles.js';

const PAGE_SIZE = 50;

export function OverviewPage() {
  const navigate = useNavigate();
  const [{ search, state, order, page }] = useFilters();
  const query = useApi<Overview>('/v1/overview', { search, state, order, page, page_size: PAGE_SIZE });
  const connect = (
    <WriteButton ofAll variant="filled" onClick={() => void navigate('/connect')}>
      Connect a provider
    </WriteButton>
  );
  const isEmpty = query.data && Object.values(query.data.states).every((count) => count === 0);
  return (
    <Page title="Overview" actions={!isEmpty && connect}>
      <DeliveryProblems />
      <Decisions />
      {[...(query.data?.problems ?? []), ...(query.data?.paused_problems ?? [])].map((shared) => (
        <SharedProblem
          key={JSON.stringify([
            shared.provider,
            shared.state === 'PAUSED',
            shared.problem.reason,
            shared.problem.action,
          ])}
          {...shared}
        />
      ))}
      <Loaded query={query}>
        {(overview) =>
          isEmpty ? (
            <Empty
              title="No integrations yet"
              hint="Connect a customer's ATS, HRIS or LMS, a job board or a feed. The first sync starts at once."
            >
              {connect}
            </Empty>
          ) : (
            <Integrations {...overview} />
          )
        }
      </Loaded>
    </Page>
  );
}

function Integrations({ states, problems, matching, results }: Overview) {
  const grouped = new Set(problems.flatMap(({ integrations }) => integrations.map(({ id }) => id)));
  const [filters, setFilters] = useFilters();
  const filter = (changes: typeof filters) => setFilters({ ...changes, page: undefined });
  const page = Number(filters.page ?? 1);
  const pages = Math.ceil(matching / PAGE_SIZE);
  const turnTo = (to: number) =>
    to >= 1 && to <= pages ? () => setFilters({ page: String(to) }) : undefined;
  return (
    <>
      <StateTiles counts={states} chosen={filters.state} onChoose={(state) => filter({ state })} />
      <Group gap="xs">
        <SearchFilter
          label="Search by name, id or provider"
          value={filters.search}
          onChange={(search) => filter({ search })}
        />
        <SelectFilter
          label="Order"
          options={{ '': 'Problems, then by name', stalest: 'Problems, then stalest' }}
          value={filters.order}
          onChange={(order) => filter({ order })}
        />
        <Group ml="auto" c="dimmed" fz="sm">
          {plural(matching, 'integration')}
        </Group>
      </Group>
      {results.length === 0 ? (
        <Empty title="No integration matches">
          <Button onClick={() => filter({ search: undefined, state: undefined })}>Clear the filters</Button>
        </Empty>
      ) : (
        <Rows columns={['Integration', 'Provider', 'State', 'Synced', 'Next run', 'Changes, last 24 h']}>
          {results.map((row) => (
            <IntegrationRow key={row.id} {...row} isGrouped={grouped.has(row.id)} />
          ))}
        </Rows>
      )}
      <Pager back={turnTo(page - 1)} forward={turnTo(page + 1)}>
        Page {page} of {pages}
      </Pager>
    </>
  );
}

function IntegrationRow({
  id,
  label,
  provider,
  state,
  problem,
  synced_at,
  next_run,
  fetched,
  changes,
  isGrouped,
}: OverviewRow & { isGrouped: boolean }) {
  return (
    <Row
      cells={[
        <Group gap="0 10px" align="baseline">
          <RowLink to={path`/integrations/${id}`}>{label ?? id}</RowLink>
          {label && <span className="quiet mono clipped">{id}</span>}
        </Group>,
        provider,
        <Status {...STATES[state]} />,
        <Ago at={synced_at} />,
        fetched !== null && state !== 'PAUSED' ? (
          `running · ${number(fetched)} fetched`
        ) : (
          <NextRun run={next_run} />
        ),
        <Sparkline counts={changes} />,
      ]}
      aside={
        problem &&
        state !== 'PAUSED' && (
          <ProblemNotice id={id} provider={provider} state={state} problem={problem} isGrouped={isGrouped} />
        )
      }
    />
  );
}

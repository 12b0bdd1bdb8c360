import { Group } from '@mantine/core';
import type { Resolution, WriteStatus } from '../../core/writes.js';
import { usePages } from '../api/queries.js';
import { path, request } from '../api/request.js';
import { useIntegration } from '../integration/state.js';
import { DialogAction } from '../parts/actions.js';
import { SelectFilter, useFilters } from '../parts/filters.js';
import { Row, Rows, TemporalLink } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { labelsOf, Status, type Look } from '../parts/status.js';
import { Timestamp } from '../parts/time.js';
import { humanize } from '../parts/words.js';

const STATUSES: Record<WriteStatus['status'], Look> = {
  UNKNOWN: { label: 'Outcome unknown', tone: 'warn' },
  PENDING: { label: 'Pending', tone: 'busy' },
  SUCCEEDED: { label: 'Succeeded', tone: 'good' },
  FAILED: { label: 'Failed', tone: 'bad' },
};

export function WritesTab() {
  const { id } = useIntegration();
  const [{ status }, setFilters] = useFilters();
  const pages = usePages<WriteStatus>(path`/v1/integrations/${id}/writes`, { status });
  const empty = (
    <Empty
      title={status ? 'No write matches' : 'No writes yet'}
      hint="What your product changes at the provider is listed here. A write whose outcome is unknown waits for a person."
    />
  );
  return (
    <>
      <Group>
        <SelectFilter
          label="Status"
          options={{ '': 'All writes', ...labelsOf(STATUSES) }}
          value={status}
          onChange={(status) => setFilters({ status })}
        />
      </Group>
      <Paged pages={pages} empty={empty}>
        {(writes) => (
          <Rows columns={['Write', 'Status', 'Received', 'Result', '']}>
            {writes.map((write) => (
              <WriteRow key={write.id} {...write} />
            ))}
          </Rows>
        )}
      </Paged>
    </>
  );
}

function WriteRow({ id, action, status, result, error, created_at }: WriteStatus) {
  const isUnknown = status === 'UNKNOWN';
  return (
    <Row
      cells={[
        <>
          {humanize(action)}
          <span className="quiet mono clipped">{id}</span>
        </>,
        <Status {...STATUSES[status]} />,
        <Timestamp at={created_at} />,
        <span className="mono clipped">{result && JSON.stringify(result)}</span>,
        <Group justify="end">
          <TemporalLink workflowId={`write:${id}`} />
        </Group>,
      ]}
      aside={
        error && (
          <Notice
            tone={STATUSES[status].tone}
            reason={error.reason}
            remedy={isUnknown ? 'Look for it at the provider, then say what you found.' : undefined}
          >
            {isUnknown && <Decisions id={id} />}
          </Notice>
        )
      }
    />
  );
}

function Decisions({ id }: { id: string }) {
  const decide = (decision: Resolution) => async () => {
    await request('POST', path`/v1/writes/${id}/resolve`, { decision });
  };
  return (
    <Group gap="xs">
      <DialogAction
        button="It arrived"
        title="Does the provider have it?"
        explanation="The write is closed as it stands, and your endpoints are told that it succeeded."
        submit="Mark as succeeded"
        run={decide('succeeded')}
      />
      <DialogAction
        button="Send it again"
        title="Are you sure that it did not arrive?"
        explanation="If the provider does have it, they get it twice."
        submit="Send again"
        run={decide('retry')}
      />
      <DialogAction
        button="Give up"
        title="Give up on this write?"
        explanation="Nothing more is sent, and your endpoints are told that it failed."
        submit="Mark as failed"
        danger
        run={decide('failed')}
      />
    </Group>
  );
}

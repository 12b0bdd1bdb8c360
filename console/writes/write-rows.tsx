import { Anchor, Group } from '@mantine/core';
import { Link } from 'react-router';
import type { Resolution, WriteStatus } from '../../core/writes.js';
import { path, request } from '../api/request.js';
import { DialogAction } from '../parts/actions.js';
import { JsonButton } from '../parts/json-button.js';
import { Row, Rows, TemporalLink } from '../parts/layout.js';
import { Notice } from '../parts/notice.js';
import { Status, type Look } from '../parts/status.js';
import { Timestamp } from '../parts/time.js';
import { humanize } from '../parts/words.js';

export const STATUSES: Record<WriteStatus['status'], Look> = {
  UNKNOWN: { label: 'Outcome unknown', tone: 'warn' },
  PENDING: { label: 'Pending', tone: 'busy' },
  SUCCEEDED: { label: 'Succeeded', tone: 'good' },
  FAILED: { label: 'Failed', tone: 'bad' },
};

export function WriteRows({ rows }: { rows: WriteStatus[] }) {
  return (
    <Rows columns={['Candidate', 'Job', 'Integration', 'Write', 'Status', 'Received', '']}>
      {rows.map((write) => (
        <WriteRow key={write.id} {...write} />
      ))}
    </Rows>
  );
}

function WriteRow({ id, integration_id: customer, action, status, about, error, created_at }: WriteStatus) {
  const isUnknown = status === 'UNKNOWN';
  return (
    <Row
      cells={[
        <>
          <span className="value">{about?.candidate_name ?? '–'}</span>
          <span className="quiet clipped">{about?.candidate_email}</span>
        </>,
        <span className="value">{about?.job_name}</span>,
        <Anchor component={Link} to={path`/integrations/${customer}`}>
          {customer}
        </Anchor>,
        <span title={id}>{humanize(action)}</span>,
        <Status {...STATUSES[status]} />,
        <Timestamp at={created_at} />,
        <Group justify="end" gap="xs" wrap="nowrap">
          <JsonButton title="Write" url={path`/v1/writes/${id}`}>
            Details
          </JsonButton>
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
            {isUnknown && <Decisions id={id} isApplication={action === 'apply'} />}
          </Notice>
        )
      }
    />
  );
}

function Decisions({ id, isApplication }: { id: string; isApplication: boolean }) {
  const too = isApplication ? ' If it came through AI Apply, this decides that application too.' : '';
  const decide = (decision: Resolution) => async () => {
    await request('POST', path`/v1/writes/${id}/resolve`, { decision });
  };
  return (
    <Group gap="xs">
      <DialogAction
        scope={['write', 'qa']}
        button="It arrived"
        title="Does the provider have it?"
        explanation={`The write is closed as it stands, and your endpoints are told that it succeeded.${too}`}
        submit="Mark as succeeded"
        run={decide('succeeded')}
      />
      <DialogAction
        scope={['write', 'qa']}
        button="Send it again"
        title="Are you sure that it did not arrive?"
        explanation={`If the provider does have it, they get it twice.${too}`}
        submit="Send again"
        run={decide('retry')}
      />
      <DialogAction
        scope={['write', 'qa']}
        button="Give up"
        title="Give up on this write?"
        explanation={`Nothing more is sent, and your endpoints are told that it failed.${too}`}
        submit="Mark as failed"
        danger
        run={decide('failed')}
      />
    </Group>
  );
}

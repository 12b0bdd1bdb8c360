import { Anchor, Group } from '@mantine/core';
import { Link } from 'react-router';
import type { ListedAttempt, LoggedAttempt } from '../../core/endpoints/attempts.js';
import { usePages } from '../api/queries.js';
import { path } from '../api/request.js';
import { JsonButton } from '../parts/json-button.js';
import { Row, Rows, Section } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Status } from '../parts/status.js';
import { Timestamp } from '../parts/time.js';
import { duration, humanize } from '../parts/words.js';
import { Replay, ReplayOne, ReplaySince } from './replay.js';

function EventName({ event_id, event_type }: Pick<LoggedAttempt, 'event_id' | 'event_type'>) {
  return (
    <span className="mono" title={event_id}>
      {event_type} <span className="quiet">{event_id.slice(0, 8)}</span>
    </span>
  );
}

export function Attempts({ id }: { id: string }) {
  const pages = usePages<ListedAttempt>(path`/v1/endpoints/${id}/attempts`);
  return (
    <Section title="Attempts" actions={<ReplaySince id={id} />}>
      <Paged
        pages={pages}
        empty={
          <Empty title="Nothing sent yet" hint="Send a test to check the receiver before the first event." />
        }
      >
        {(attempts) => (
          <Rows columns={['When', 'Outcome', 'Customer', 'Event', 'Purpose', 'Answer', 'Took', '']}>
            {attempts.map((attempt) => (
              <Row
                key={attempt.id}
                cells={[
                  <Timestamp at={attempt.attempted_at} />,
                  <Status
                    label={humanize(attempt.outcome)}
                    tone={attempt.outcome === 'delivered' ? 'good' : 'bad'}
                  />,
                  attempt.integration_id && (
                    <Anchor component={Link} to={path`/integrations/${attempt.integration_id}`}>
                      {attempt.integration_label}
                    </Anchor>
                  ),
                  <EventName {...attempt} />,
                  humanize(attempt.purpose),
                  <span className="value">
                    {attempt.error ?? attempt.status} <span className="quiet mono">{attempt.answer}</span>
                  </span>,
                  duration(attempt.duration_ms),
                  attempt.event_type !== 'test' && (
                    <Group gap="xs" wrap="nowrap">
                      <JsonButton title="Payload" url={path`/v1/endpoints/${id}/events/${attempt.event_id}`}>
                        Payload
                      </JsonButton>
                      <ReplayOne id={id} eventId={attempt.event_id} />
                    </Group>
                  ),
                ]}
              />
            ))}
          </Rows>
        )}
      </Paged>
    </Section>
  );
}

interface SetAsideEvent extends Pick<LoggedAttempt, 'event_id' | 'event_type'> {
  reason: string;
  created_at: string;
}

export function SetAside({ id }: { id: string }) {
  const pages = usePages<SetAsideEvent>(path`/v1/endpoints/${id}/set-aside`, { page_size: 10 });
  const replayAll = (
    <Replay id={id} what={{ set_aside: true }}>
      Replay all set aside
    </Replay>
  );
  return (
    <Section title="Set aside, because the receiver kept rejecting them" actions={replayAll}>
      <Paged pages={pages} empty={null}>
        {(events) => (
          <Rows columns={['When', 'Event', 'Reason', '']}>
            {events.map((event) => (
              <Row
                key={event.event_id}
                cells={[
                  <Timestamp at={event.created_at} />,
                  <EventName {...event} />,
                  <span className="value">{event.reason}</span>,
                  <ReplayOne id={id} eventId={event.event_id} />,
                ]}
              />
            ))}
          </Rows>
        )}
      </Paged>
    </Section>
  );
}

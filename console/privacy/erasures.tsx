import { Text } from '@mantine/core';
import type { PersonErasure } from '../../core/privacy/people.js';
import { usePages } from '../api/queries.js';
import { path, request } from '../api/request.js';
import { useIntegration } from '../integration/state.js';
import { DialogAction } from '../parts/actions.js';
import { Row, Rows, Section } from '../parts/layout.js';
import { Paged } from '../parts/loaded.js';
import { Status, type Look } from '../parts/status.js';
import { Timestamp } from '../parts/time.js';
import { number } from '../parts/words.js';

const STATUSES: Record<PersonErasure['status'], Look> = {
  PENDING: { label: 'Pending', tone: 'busy' },
  COMPLETED: { label: 'Completed', tone: 'good' },
};

/** No address is stored in the clear, so an erasure is known by its time and id. */
export function Erasures() {
  const { id } = useIntegration();
  const pages = usePages<PersonErasure>(path`/v1/integrations/${id}/people/erasures`);
  async function lift(erasureId: string) {
    await request('DELETE', path`/v1/integrations/${id}/people/erasures/${erasureId}`);
    return 'Lifted. The next sync brings them back.';
  }
  return (
    <Section title="Erasures">
      <Paged pages={pages} empty={<Text c="dimmed">Nobody is erased.</Text>}>
        {(erasures) => (
          <Rows columns={['Requested', 'Status', 'Records', 'ID', '']}>
            {erasures.map(({ id: erasureId, status, records, requested_at }) => (
              <Row
                key={erasureId}
                cells={[
                  <Timestamp at={requested_at} />,
                  <Status {...STATUSES[status]} />,
                  number(records),
                  <span className="mono">{erasureId}</span>,
                  <DialogAction
                    button="Lift"
                    title="Lift this erasure?"
                    explanation="The next sync stores this person again, if the provider still has them. Their history does not come back."
                    submit="Lift the erasure"
                    run={() => lift(erasureId)}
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

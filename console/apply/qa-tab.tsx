import type { WaitingSend } from '../../core/sends/decisions.js';
import { useApi, usePages, type List } from '../api/queries.js';
import { path } from '../api/request.js';
import { Row, RowLink, Rows } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Status } from '../parts/status.js';
import { Ago, Due } from '../parts/time.js';
import { CAUSES, type ListedApplication } from './state.js';

export function QaTab() {
  const pages = usePages<WaitingSend>('/v1/decisions', { page_size: 100 });
  // The queue names no person.
  const ids = pages.page.data?.results.flatMap(({ kind, id }) => (kind === 'application' ? id : [])).join();
  const { data: listed } = useApi<List<ListedApplication>>(
    '/v1/ai-apply/applications',
    { ids },
    { live: false, enabled: Boolean(ids) },
  );
  const emailOf = (id: string) =>
    listed?.results.find((application) => application.id === id)?.candidate_email;
  const empty = (
    <Empty
      title="Nothing waits for you"
      hint="An application that was not sent, or whose outcome is unknown, comes here, with its evidence, before anyone is told that it failed. So does a write whose outcome is unknown."
    />
  );
  return (
    <Paged pages={pages} empty={empty}>
      {(items) => (
        <Rows columns={['Waiting', 'Cause', 'What happened', 'Since', 'Deadline']}>
          {items.map(({ kind, id, recipient, subject, cause, reason, outcome_unknown, since, deadline }) => (
            <Row
              key={id}
              cells={[
                <>
                  <RowLink
                    to={
                      kind === 'write'
                        ? path`/integrations/${recipient}/writes?search=${id}`
                        : path`/apply/applications/${id}`
                    }
                  >
                    {[kind === 'write' ? 'A write' : emailOf(id), recipient].filter(Boolean).join(' to ')}
                  </RowLink>
                  <span className="quiet mono clipped">{subject}</span>
                </>,
                <Status label={CAUSES[cause].label} tone={outcome_unknown ? 'bad' : 'warn'} />,
                <span className="value">{reason}</span>,
                <Ago at={since} />,
                deadline ? <Due at={deadline} /> : 'None',
              ]}
            />
          ))}
        </Rows>
      )}
    </Paged>
  );
}

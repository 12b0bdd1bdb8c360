import type { QaItem } from '../../core/apply/application.js';
import { useApi, usePages, type List } from '../api/queries.js';
import { path } from '../api/request.js';
import { Row, RowLink, Rows } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Status } from '../parts/status.js';
import { Ago, Due } from '../parts/time.js';
import { CAUSES, type ListedApplication } from './state.js';

export function QaTab() {
  const pages = usePages<QaItem>('/v1/ai-apply/qa', { page_size: 100 });
  // A QA item names no person, since events carry it too.
  const ids = pages.page.data?.results.map(({ id }) => id).join();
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
      hint="An application that was not sent, or whose outcome is unknown, comes here, with its evidence, before anyone is told that it failed."
    />
  );
  return (
    <Paged pages={pages} empty={empty}>
      {(items) => (
        <Rows columns={['Application', 'Cause', 'What happened', 'Entered', 'Deadline']}>
          {items
            .toSorted((a, b) => a.deadline.localeCompare(b.deadline))
            .map(
              ({
                id,
                career_site_label,
                posting_url,
                cause,
                reason,
                outcome_unknown,
                entered_at,
                deadline,
              }) => (
                <Row
                  key={id}
                  cells={[
                    <>
                      <RowLink to={path`/apply/applications/${id}`}>
                        {[emailOf(id), career_site_label].filter(Boolean).join(' to ')}
                      </RowLink>
                      <span className="quiet mono clipped">{posting_url}</span>
                    </>,
                    <Status label={CAUSES[cause].label} tone={outcome_unknown ? 'bad' : 'warn'} />,
                    <span className="value">{reason}</span>,
                    <Ago at={entered_at} />,
                    <Due at={deadline} />,
                  ]}
                />
              ),
            )}
        </Rows>
      )}
    </Paged>
  );
}

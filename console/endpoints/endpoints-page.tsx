import type { EndpointStatus } from '../../core/endpoints/endpoint.js';
import { usePages } from '../api/queries.js';
import { Page, Row, RowLink, Rows } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { Status } from '../parts/status.js';
import { humanize, number, plural } from '../parts/words.js';
import { AddEndpoint } from './endpoint-form.js';
import { backlogOf, lookOf, toneOf } from './state.js';

export function EndpointsPage() {
  const pages = usePages<EndpointStatus>('/v1/endpoints', { page_size: 100 });
  const empty = (
    <Empty
      title="No endpoints yet"
      hint="Add a webhook, a Slack channel or mail recipients to hear of changes and failures."
    />
  );
  return (
    <Page title="Endpoints" about="Where events are delivered" actions={<AddEndpoint />}>
      <Paged pages={pages} empty={empty}>
        {(endpoints) => (
          <Rows columns={['Endpoint', 'Type', 'State', 'Listens to', 'Waiting', 'Set aside']}>
            {endpoints
              .toSorted((a, b) => Number(a.state === 'ACTIVE') - Number(b.state === 'ACTIVE'))
              .map((endpoint) => (
                <EndpointRow key={endpoint.id} endpoint={endpoint} />
              ))}
          </Rows>
        )}
      </Paged>
    </Page>
  );
}

function EndpointRow({ endpoint }: { endpoint: EndpointStatus }) {
  const { id, label, destination, type, problem, events, integrations, set_aside } = endpoint;
  const trouble = problem ?? endpoint.warnings[0];
  return (
    <Row
      cells={[
        <>
          <RowLink to={id}>{label ?? destination}</RowLink>
          {label && <span className="quiet mono clipped">{destination}</span>}
        </>,
        humanize(type),
        <Status {...lookOf(endpoint)} />,
        `${plural(events.length, 'event type')} of ${integrations ? plural(integrations.length, 'integration') : 'all integrations'}`,
        backlogOf(endpoint),
        number(set_aside),
      ]}
      aside={trouble && <Notice tone={toneOf(endpoint)} reason={trouble} />}
    />
  );
}

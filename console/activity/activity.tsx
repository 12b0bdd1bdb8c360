import type { OperatorAction } from '../../core/api-keys.js';
import { usePages, type Pages } from '../api/queries.js';
import { useIntegration } from '../integration/state.js';
import { Page, Row, Rows, Section } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Timestamp } from '../parts/time.js';

const useActions = (filter: { integration_id?: string; subject?: string }) =>
  usePages<OperatorAction>('/v1/actions', filter);

function Actions({ pages }: { pages: Pages<OperatorAction> }) {
  return (
    <Paged pages={pages} empty={<Empty title="No one has done anything yet" />}>
      {(actions) => (
        <Rows columns={['When', 'Key', 'Action', 'On']}>
          {actions.map(({ seq, at, key_name, action, route, integration_id, subject }) => (
            <Row
              key={seq}
              cells={[
                <Timestamp at={at} />,
                key_name,
                <span title={route}>{action}</span>,
                <span className="mono value">{[integration_id, subject].filter(Boolean).join(' · ')}</span>,
              ]}
            />
          ))}
        </Rows>
      )}
    </Paged>
  );
}

export function ActivityPage() {
  return (
    <Page title="Activity" about="What operators have done, and with which key">
      <Actions pages={useActions({})} />
    </Page>
  );
}

export function ActivityTab() {
  return <Actions pages={useActions({ integration_id: useIntegration().id })} />;
}

/** Shown once there are any. */
export function ActionsOn({ subject }: { subject: string }) {
  const pages = useActions({ subject });
  if (!pages.page.data?.results.length) return null;
  return (
    <Section title="Operators' actions">
      <Actions pages={pages} />
    </Section>
  );
}

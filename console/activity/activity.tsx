import type { OperatorAction } from '../../core/api-keys.js';
import type { Json } from '../../core/json.js';
import { usePages, type Pages } from '../api/queries.js';
import { Edit } from '../changes/edit.js';
import { useIntegration } from '../integration/state.js';
import { Page, Row, Rows, Section } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { Timestamp } from '../parts/time.js';
import { useMayAsk } from '../shell/session.js';

const useActions = (filter: { integration_id?: string }) => usePages<OperatorAction>('/v1/actions', filter);

function Actions({ pages }: { pages: Pages<OperatorAction> }) {
  return (
    <Paged pages={pages} empty={<Empty title="No one has done anything yet" />}>
      {(actions) => (
        <Rows columns={['When', 'Who', 'Action', 'On']}>
          {actions.map(
            ({ seq, at, key_name, action, route, integration_id, subject, subject_name, changes }) => (
              <Row
                key={seq}
                cells={[
                  <Timestamp at={at} />,
                  key_name,
                  <>
                    <span title={route}>{action}</span>
                    {changes && <Settings changes={changes} />}
                  </>,
                  <span className="mono value">
                    {[integration_id, subject_name ?? subject].filter(Boolean).join(' · ')}
                  </span>,
                ]}
              />
            ),
          )}
        </Rows>
      )}
    </Paged>
  );
}

function Settings({ changes }: { changes: NonNullable<OperatorAction['changes']> }) {
  if (changes.length === 0) return <div className="quiet">Nothing differed.</div>;
  return changes.map(({ path, previousValue, value }, index) => (
    <div key={index}>
      <span className="mono quiet value">{path}</span>{' '}
      {value === undefined ? 'was replaced' : <Edit before={previousValue as Json} after={value as Json} />}
    </div>
  ));
}

export function ActivityPage() {
  return (
    <Page title="Activity" about="What operators have done, and who did it">
      <Actions pages={useActions({})} />
    </Page>
  );
}

export function ActivityTab() {
  return <Actions pages={useActions({ integration_id: useIntegration().id })} />;
}

/** Shown once there are any. */
export function ActionsOn({ subject }: { subject: string }) {
  const pages = usePages<OperatorAction>('/v1/actions', { subject }, { enabled: useMayAsk(['read', 'qa']) });
  if (!pages.page.data?.results.length) return null;
  return (
    <Section title="Operators' actions">
      <Actions pages={pages} />
    </Section>
  );
}

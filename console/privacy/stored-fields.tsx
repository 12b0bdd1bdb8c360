import { Text } from '@mantine/core';
import type { StoredFields } from '../../server/routes/privacy/fields.js';
import { useApi, type List } from '../api/queries.js';
import { path } from '../api/request.js';
import { useIntegration } from '../integration/state.js';
import { Row, Rows, Section } from '../parts/layout.js';
import { Loaded } from '../parts/loaded.js';

export function StoredFieldList() {
  const { id } = useIntegration();
  const query = useApi<List<StoredFields>>(path`/v1/integrations/${id}/stored-fields`);
  return (
    <Section title="What is stored, by the provider's names">
      <Loaded query={query}>
        {({ results }) => (
          <Rows columns={['Model', 'Stored', 'Left out', 'New, and not stored']}>
            {results.map(({ model, keep, nested, omit, not_stored: unstored }) => (
              <Row
                key={model}
                cells={[
                  <span className="mono">{model}</span>,
                  <div>
                    {keep?.join(', ') ?? 'Everything'}
                    {Object.entries(nested).map(([at, fields]) => (
                      <Text key={at} c="dimmed" size="sm">
                        In {at}: {fields.join(', ')}
                      </Text>
                    ))}
                  </div>,
                  omit.join(', '),
                  unstored.join(', '),
                ]}
              />
            ))}
          </Rows>
        )}
      </Loaded>
    </Section>
  );
}

import { NativeSelect } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { CustomField } from '../../core/privacy/settings.js';
import type { IntegrationField } from '../../server/routes/privacy/fields.js';
import type { List } from '../api/queries.js';
import { path, request } from '../api/request.js';
import { Form } from '../parts/actions.js';
import { FormPanel } from '../parts/form-panel.js';
import { ErrorNotice } from '../parts/notice.js';
import { useDraft } from '../settings/use-draft.js';
import { AddName } from './add-name.js';
import { fieldOptions } from './field-options.js';

/** `declared` are the scope config's keys. */
export function FieldMappings({ declared }: { declared: CustomField[] }) {
  const { draft, edit, save } = useDraft();
  const mapped = new Map(Object.entries(draft.field_mappings));
  const [added, setAdded] = useState<string[]>([]);
  const keys = [...new Set([...declared.map(({ key }) => key), ...added, ...mapped.keys()])];
  // It asks the provider, so it is read once, and only if there is something to map.
  const { data, error } = useQuery({
    queryKey: ['provider-fields', draft.id],
    queryFn: () =>
      request<List<IntegrationField>>(
        'GET',
        path`/v1/integrations/${draft.id}/integration-fields?page_size=2000`,
      ),
    enabled: keys.length > 0,
    staleTime: Infinity,
    gcTime: 0,
  });
  function map(key: string, from: string): void {
    const entries = [...new Map(mapped).set(key, from)].filter(([, value]) => value);
    setAdded(keys);
    edit({ field_mappings: Object.fromEntries(entries) });
  }
  return (
    <FormPanel
      title="Custom fields"
      about="For each of your keys in custom_fields, the customer's field that fills it."
    >
      <Form submit="Save the custom fields" run={save}>
        <ErrorNotice message={error?.message} />
        {keys.map((key) => (
          <NativeSelect
            key={key}
            label={key}
            data={[{ value: '', label: 'Not mapped' }, ...fieldOptions(data?.results ?? [], mapped.get(key))]}
            value={mapped.get(key) ?? ''}
            onChange={({ target }) => map(key, target.value)}
          />
        ))}
        <AddName
          label="Your key"
          placeholder="shirt_size"
          button="Add this key"
          onAdd={(key) => setAdded([...keys, key])}
        />
      </Form>
    </FormPanel>
  );
}

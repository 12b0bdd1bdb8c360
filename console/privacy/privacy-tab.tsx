import { Group, NativeSelect } from '@mantine/core';
import { useState } from 'react';
import { FACETS } from '../../core/privacy/facets.js';
import type { ScopeConfig } from '../../core/privacy/settings.js';
import type { MadeLink } from '../../server/routes/connect-links/links.js';
import { useApi, type List } from '../api/queries.js';
import { path, request } from '../api/request.js';
import { useIntegration } from '../integration/state.js';
import { Action, Form } from '../parts/actions.js';
import { Copyable } from '../parts/copyable.js';
import { FormPanel } from '../parts/form-panel.js';
import { ConditionsEditor } from '../settings/conditions-editor.js';
import { useDraft } from '../settings/use-draft.js';
import { useMayAsk } from '../shell/session.js';
import { Erasures } from './erasures.js';
import { FieldMappings } from './field-mappings.js';
import { KeptFields } from './kept-fields.js';
import { OnePerson } from './one-person.js';
import { StoredFieldList } from './stored-fields.js';

export function PrivacyTab() {
  const { scope_config_id: scopeId } = useIntegration();
  const { data } = useApi<List<ScopeConfig>>(
    '/v1/scope-configs',
    { page_size: 250 },
    { live: false, enabled: useMayAsk('read') },
  );
  const scopes = data?.results ?? [];
  return (
    <>
      <FieldsToKeep scopes={scopes} />
      <PeopleToShare />
      <FieldMappings declared={scopes.find(({ id }) => id === scopeId)?.custom_fields ?? []} />
      <SetupLink />
      <OnePerson />
      <Erasures />
      <StoredFieldList />
    </>
  );
}

function FieldsToKeep({ scopes }: { scopes: ScopeConfig[] }) {
  const { draft, edit, save } = useDraft();
  const chosen = draft.scope_config_id;
  const options = scopes.map(({ id, name }) => ({ value: id, label: name }));
  if (chosen && !scopes.some(({ id }) => id === chosen)) options.push({ value: chosen, label: chosen });
  return (
    <FormPanel
      title="Fields to keep"
      about="Narrowing erases what is stored of the other fields. Widening fetches again."
    >
      <Form submit="Save the fields to keep" run={save}>
        <NativeSelect
          label="Scope config"
          description="Where it limits a list that is limited below too, a field must be in both"
          data={[{ value: '', label: 'None' }, ...options]}
          value={chosen ?? ''}
          onChange={({ target }) => edit({ scope_config_id: target.value || null })}
        />
        <KeptFields value={draft.keep_fields} onChange={(kept) => edit({ keep_fields: kept })} />
      </Form>
    </FormPanel>
  );
}

function PeopleToShare() {
  const { draft, edit, save } = useDraft();
  return (
    <FormPanel
      title="Employee filter"
      about="Conditions on the unified employee. Whoever does not meet them is erased at the next sync, unless the deletion guard holds it back, and stays out until they do."
    >
      <Form submit="Save the filter" run={save}>
        <ConditionsEditor
          value={draft.employee_filter}
          blank={{ field: FACETS.departments, operator: 'IN' }}
          onChange={(filter) => edit({ employee_filter: filter })}
        />
      </Form>
    </FormPanel>
  );
}

function SetupLink() {
  const { id } = useIntegration();
  const [link, setLink] = useState<string>();
  async function make() {
    const made = await request<MadeLink>('POST', path`/v1/integrations/${id}/setup-link`, {
      link_type: 'MAGIC_LINK',
    });
    setLink(made.link);
  }
  return (
    <FormPanel
      title="Let the customer choose"
      about="A link at which they pick the people, the optional fields and the custom fields."
    >
      {link ? (
        <Copyable label="Send it to their administrator, and to no one else. It lasts a week" text={link} />
      ) : (
        <Group>
          <Action run={make}>Get a setup link</Action>
        </Group>
      )}
    </FormPanel>
  );
}

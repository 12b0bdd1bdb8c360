import {
  Button,
  Checkbox,
  Code,
  Group,
  Modal,
  NativeSelect,
  SimpleGrid,
  Stack,
  TagsInput,
  Text,
  TextInput,
} from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useState } from 'react';
import { Link } from 'react-router';
import { request } from '../api/request.js';
import { Form, WriteButton } from '../parts/actions.js';
import { choices } from '../parts/filters.js';
import { EVENTS } from './state.js';

interface Created {
  id: string;
  secret: string | null;
}

const TYPES = { webhook: 'Webhook', slack: 'Slack', email: 'Email' };
const VIEWS = { raw: "The provider's own records", unified: 'Unified records, the same from every provider' };

export function AddEndpoint() {
  const [opened, { open, close }] = useDisclosure();
  return (
    <>
      <WriteButton variant="filled" onClick={open}>
        Add an endpoint
      </WriteButton>
      <Modal opened={opened} onClose={close} closeOnClickOutside={false} title="Add an endpoint" size="lg">
        <EndpointForm onCancel={close} />
      </Modal>
    </>
  );
}

function EndpointForm({ onCancel }: { onCancel: () => void }) {
  const [type, setType] = useState('webhook');
  const [view, setView] = useState('raw');
  const [label, setLabel] = useState('');
  const [url, setUrl] = useState('');
  const [recipients, setRecipients] = useState<string[]>([]);
  const [events, setEvents] = useState([
    'workflow_data_change',
    'workflow_failed',
    'workflow_recovered',
    'fields_emptied',
  ]);
  const [integrations, setIntegrations] = useState<string[]>([]);
  const [created, setCreated] = useState<Created>();
  if (created) return <Added {...created} />;

  async function add() {
    const destination = type === 'email' ? { recipients } : { url };
    const subscription = {
      events,
      view,
      label: label || null,
      integrations: integrations.length > 0 ? integrations : null,
    };
    setCreated(await request<Created>('POST', '/v1/endpoints', { type, ...destination, ...subscription }));
  }
  return (
    <Form submit="Add" run={add} onCancel={onCancel}>
      <Group grow>
        <NativeSelect
          label="Type"
          data-autofocus
          data={choices(TYPES)}
          value={type}
          onChange={({ target }) => setType(target.value)}
        />
        <TextInput label="Name" value={label} onChange={({ target }) => setLabel(target.value)} />
      </Group>
      {type === 'email' ? (
        <TagsInput
          label="Recipients"
          description="Mail goes out through SYNCLINE_SMTP_URL"
          value={recipients}
          onChange={setRecipients}
        />
      ) : (
        <TextInput label="URL" required value={url} onChange={({ target }) => setUrl(target.value)} />
      )}
      <NativeSelect
        label="Changes to"
        data={choices(VIEWS)}
        value={view}
        onChange={({ target }) => setView(target.value)}
      />
      <Checkbox.Group label="Events" value={events} onChange={setEvents}>
        <SimpleGrid cols={2} spacing={6} mt={4}>
          {choices(EVENTS).map((event) => (
            <Checkbox key={event.value} {...event} />
          ))}
        </SimpleGrid>
      </Checkbox.Group>
      <TagsInput
        label="Integration ids"
        description="With none, all integrations, later ones too"
        value={integrations}
        onChange={setIntegrations}
      />
    </Form>
  );
}

function Added({ id, secret }: Created) {
  return (
    <Stack gap="sm" align="start">
      <Text>It gets events from now on.{secret && ' This secret signs them, and is shown only now:'}</Text>
      {secret && <Code block>{secret}</Code>}
      <Button component={Link} to={id} variant="filled" autoFocus>
        Open the endpoint
      </Button>
    </Stack>
  );
}

import { Button, Group, Stack, Text } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { useState } from 'react';
import type { SetupView } from '../../server/connect-links/setup.js';
import type { LinkView } from '../../server/connect-links/view.js';
import { useApi } from '../api/queries.js';
import { RequestError } from '../api/request.js';
import { Loaded } from '../parts/loaded.js';
import { Toasts } from '../parts/toasts.js';
import { Choices } from './choices.js';
import { Connected } from './connected.js';
import { Connection } from './connection.js';
import { Setup } from './setup.js';
import { Step } from './step.js';

/** The page at which a customer's admin connects their own system. */
export function LinkPage() {
  const query = useApi<LinkView>('/v1/link');
  const { data: view, error } = query;
  useDocumentTitle(view?.product_name ? `Connect to ${view.product_name}` : 'Connect your system');
  const isOver = error instanceof RequestError && error.status === 401;
  return (
    <Stack component="main" className="column link-page" gap="lg">
      {view && (
        <Group component="header" gap="sm">
          {view.logo_url && <img src={view.logo_url} alt="" height={32} />}
          <Text fw={600}>{view.product_name}</Text>
          <Text c="dimmed" ml="auto">
            {view.organization}
          </Text>
        </Group>
      )}
      {isOver ? (
        <Step title="This link no longer works" about={error.message} />
      ) : (
        <Loaded query={query}>{(loaded) => <Flow view={loaded} />}</Loaded>
      )}
      <Toasts />
    </Stack>
  );
}

function Flow({ view }: { view: LinkView }) {
  const { setup, isSetupOnly } = view;
  // The step stays open until its file is sent, though the server stops asking for it once the choice is saved.
  const [opened, open] = useState<SetupView>();
  const [isSaved, setSaved] = useState(false);
  if (!opened && setup && (setup.isPending || isSetupOnly)) open(setup);
  if (opened && !isSaved) return <Setup setup={opened} onSaved={() => setSaved(true)} />;
  if (!isSetupOnly) return <Connecting view={view} />;
  if (!isSaved)
    return <Step title="There is nothing to choose here" about="Ask whoever sent this link for help." />;
  return (
    <Step title="Saved" about="You can close this page.">
      {opened?.people && (
        <Text>
          If you now share far fewer people, removing the others may wait until{' '}
          {view.product_name ?? 'whoever sent this link'} confirms it.
        </Text>
      )}
    </Step>
  );
}

function Connecting({ view }: { view: LinkView }) {
  const { choices, connection } = view;
  const [chosen, choose] = useState<string>();
  const choice = choices.length === 1 ? choices[0] : choices.find(({ provider }) => provider === chosen);
  const isRefused = connection?.problem?.kind === 'credentials' && choice?.method !== 'sftp';
  if (connection && !(isRefused && choice)) return <Connected view={view} connection={connection} />;
  if (!choice) return <Choices view={view} onChoose={choose} />;
  const back = choices.length > 1 && <Button onClick={() => choose(undefined)}>Choose another system</Button>;
  return <Connection key={choice.provider} view={view} choice={choice} back={back} />;
}

import { Button, SimpleGrid, Text } from '@mantine/core';
import { Link } from 'react-router';
import type { ProviderDescription } from '../../server/routes/providers.js';
import { withQuery } from '../api/request.js';
import { useFilters } from '../parts/filters.js';
import { Page } from '../parts/layout.js';
import { Loaded } from '../parts/loaded.js';
import { plural } from '../parts/words.js';
import { ConnectForm } from './connect-form.js';
import { Invite } from './invite.js';
import { headingOf, useProvider, useProviders } from './providers.js';

export function ConnectPage() {
  const [filters] = useFilters();
  const providers = useProviders();
  const chosen = useProvider(filters.provider);
  if (chosen)
    return (
      <Page
        title={`Connect ${chosen.title.replace(/^The /, 'a ')}`}
        about="The first sync starts at once"
        actions={
          <Button component={Link} to="/connect">
            Choose another provider
          </Button>
        }
      >
        <ConnectForm key={chosen.name} provider={chosen} />
      </Page>
    );
  return (
    <Page title="Connect a provider" about="Where does the customer keep their data?" actions={<Invite />}>
      <Loaded query={providers}>
        {({ results }) => (
          <SimpleGrid cols={{ base: 1, xs: 2, md: 3 }} spacing={10}>
            {results.map((provider) => (
              <ProviderTile key={provider.name} provider={provider} />
            ))}
          </SimpleGrid>
        )}
      </Loaded>
    </Page>
  );
}

function ProviderTile({ provider }: { provider: ProviderDescription }) {
  const { name, models, unified_lists, webhook_path, writes } = provider;
  const abilities = [
    plural(models.length, 'model'),
    unified_lists.length > 0 && 'unified API',
    webhook_path && 'webhooks',
    writes.length > 0 && 'writes',
  ];
  return (
    <Link className="panel tile" to={withQuery('/connect', { provider: name })} data-row>
      <Text fw={600}>{headingOf(provider)}</Text>
      <Text c="dimmed" size="sm">
        {abilities.filter(Boolean).join(' · ')}
      </Text>
    </Link>
  );
}

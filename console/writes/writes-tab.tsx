import { Group } from '@mantine/core';
import type { WriteStatus } from '../../core/writes.js';
import { usePages, whileUnsettled } from '../api/queries.js';
import { path } from '../api/request.js';
import { useIntegration } from '../integration/state.js';
import { SearchFilter, SelectFilter, useFilters } from '../parts/filters.js';
import { Empty, Paged } from '../parts/loaded.js';
import { labelsOf } from '../parts/status.js';
import { STATUSES, WriteRows } from './write-rows.js';

export function WritesTab() {
  const { id } = useIntegration();
  const [{ status, search }, setFilters] = useFilters();
  const pages = usePages<WriteStatus>(
    path`/v1/integrations/${id}/writes`,
    { status, search },
    { live: search ? whileUnsettled : true },
  );
  const empty = (
    <Empty
      title={(status ?? search) ? 'No write matches' : 'No writes yet'}
      hint="What your product changes at the provider is listed here. A write whose outcome is unknown waits for a person."
    />
  );
  return (
    <>
      <Group gap="xs">
        <SearchFilter
          label="Search by candidate or job"
          value={search}
          onChange={(search) => setFilters({ search })}
        />
        <SelectFilter
          label="Status"
          options={{ '': 'All writes', ...labelsOf(STATUSES) }}
          value={status}
          onChange={(status) => setFilters({ status })}
        />
      </Group>
      <Paged pages={pages} empty={empty}>
        {(writes) => <WriteRows rows={writes} />}
      </Paged>
    </>
  );
}

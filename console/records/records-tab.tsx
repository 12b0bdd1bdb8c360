import { Group } from '@mantine/core';
import { useIntegration } from '../integration/state.js';
import { asOptions, SearchFilter, SelectFilter, useFilters } from '../parts/filters.js';
import { Empty } from '../parts/loaded.js';
import { RecordDrawer } from './record-drawer.js';
import { RecordList } from './record-list.js';
import { RecordSearch } from './record-search.js';

export function RecordsTab() {
  const { id, models } = useIntegration();
  const [{ model = models[0] ?? '', among, search }, setFilters] = useFilters();
  const empty = search ? (
    <Empty
      title="No record matches"
      hint="Every word must occur in the record's id or in one of its values."
    />
  ) : (
    <Empty title={`No ${among ?? 'live'} records in ${model}`} />
  );
  return (
    <>
      <Group gap="xs">
        <SearchFilter
          label="Search ids and values"
          value={search}
          onChange={(search) => setFilters({ search })}
        />
        <SelectFilter
          label="Model"
          options={asOptions(models)}
          value={model}
          onChange={(model) => setFilters({ model })}
        />
        <SelectFilter
          label="Live or deleted"
          options={{ '': 'Live', deleted: 'Deleted' }}
          value={among}
          onChange={(among) => setFilters({ among })}
        />
      </Group>
      {search ? (
        <RecordSearch
          key={[model, among, search].join()}
          id={id}
          model={model}
          among={among}
          search={search}
          empty={empty}
        />
      ) : (
        <RecordList id={id} model={model} among={among} empty={empty} />
      )}
      <RecordDrawer />
    </>
  );
}

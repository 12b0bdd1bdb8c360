import { Button, Group, TextInput } from '@mantine/core';
import { useEffect, useRef } from 'react';
import type { IntegrationStatus } from '../../core/integrations/status.js';
import type { HistoryEntry } from '../../server/routes/history.js';
import { usePages } from '../api/queries.js';
import { useProvider } from '../connect/providers.js';
import { useIntegration } from '../integration/state.js';
import { asOptions, SelectFilter, useFilters } from '../parts/filters.js';
import { Page } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { RecordDrawer } from '../records/record-drawer.js';
import { Changes } from './change.js';

export function AllChangesPage() {
  return (
    <Page title="Changes" about="Of every integration, newest first">
      <History />
    </Page>
  );
}

export function ChangesTab() {
  return <History integration={useIntegration()} />;
}

const TYPES = { '': 'All kinds', added: 'Added', changed: 'Changed', removed: 'Removed' };
const VIEWS = { '': "Provider's records", unified: 'Unified records' };
const FIRST_LOAD = "A model's first load is the baseline, and reports none.";

function History({ integration }: { integration?: IntegrationStatus }) {
  const [{ view, model, type, run, since, until }, setFilters] = useFilters();
  const filter = { model, type, run_id: run, since, until };
  const pages = usePages<HistoryEntry>('/v1/history', {
    integration_id: integration?.id,
    view,
    with_people: view && 'true',
    ...filter,
  });
  const provider = useProvider(integration?.provider ?? '');
  const mapped = (integration?.settings.mapping as { list?: string } | undefined)?.list;
  const lists = mapped ? [mapped] : (provider?.unified_lists ?? []);
  const isFiltered = Object.values(filter).some(Boolean);
  return (
    <>
      <Group gap="xs">
        <SelectFilter
          label="View"
          options={VIEWS}
          value={view}
          onChange={(view) => setFilters({ view, model: undefined })}
        />
        {integration && (
          <SelectFilter
            label={view ? 'List' : 'Model'}
            options={{
              '': view ? 'All lists' : 'All models',
              ...asOptions(view ? lists : integration.models),
            }}
            value={model}
            onChange={(model) => setFilters({ model })}
          />
        )}
        <SelectFilter
          label="Kind of change"
          options={TYPES}
          value={type}
          onChange={(type) => setFilters({ type })}
        />
        <TimeFilter label="From" value={since} onChange={(since) => setFilters({ since })} />
        <TimeFilter label="Until" value={until} onChange={(until) => setFilters({ until })} />
        {run && (
          <Button variant="light" rightSection="×" onClick={() => setFilters({ run: undefined })}>
            Only run {run.slice(0, 8)}
          </Button>
        )}
      </Group>
      <Paged
        pages={pages}
        empty={<Empty title={isFiltered ? 'No change matches' : 'No changes yet'} hint={FIRST_LOAD} />}
      >
        {(entries) => (
          <Changes
            entries={entries}
            scope={integration ? 'integration' : 'all'}
            isUnified={view === 'unified'}
          />
        )}
      </Paged>
      <RecordDrawer />
    </>
  );
}

/** Typed in local time, and kept in UTC, so that a link means the same to a colleague elsewhere. */
function TimeFilter({
  label,
  value = '',
  onChange,
}: {
  label: string;
  value?: string;
  onChange: (time: string) => void;
}) {
  const time = new Date(value);
  const local = new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toJSON() as string | null;
  const input = useRef<HTMLInputElement>(null);
  // Not a controlled field, which would be emptied while a date is half typed.
  useEffect(() => {
    if (input.current && document.activeElement !== input.current)
      input.current.value = local?.slice(0, 16) ?? '';
  }, [local]);
  return (
    <Group component="label" gap={6} ml={6} fz="sm" c="dimmed">
      {label}
      <TextInput
        ref={input}
        type="datetime-local"
        size="xs"
        max="9999-12-31T23:59"
        defaultValue={local?.slice(0, 16)}
        onChange={({ target }) => onChange(target.value && new Date(target.value).toISOString())}
      />
    </Group>
  );
}

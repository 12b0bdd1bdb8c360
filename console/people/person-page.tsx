import { Box, Stack, Title } from '@mantine/core';
import { useParams } from 'react-router';
import type { JsonObject } from '../../core/json.js';
import type { HistoryEntry } from '../../server/routes/history.js';
import type { PersonDetail } from '../../server/routes/people.js';
import { useApi, usePages } from '../api/queries.js';
import { path } from '../api/request.js';
import { Changes } from '../changes/change.js';
import { Facts, Section } from '../parts/layout.js';
import { Empty, Loaded, Paged } from '../parts/loaded.js';
import { Timestamp } from '../parts/time.js';
import { humanize } from '../parts/words.js';
import { Fields } from '../records/fields.js';
import { describe } from '../records/naming.js';
import { KINDS, nameOf } from './person.js';

export function PersonPage() {
  const { id = '', list = '', personId = '' } = useParams();
  const url = path`/v1/integrations/${id}/people/${list}/${personId}`;
  const query = useApi<PersonDetail>(url);
  return <Loaded query={query}>{(person) => <Person url={url} person={person} />}</Loaded>;
}

function Person({ url, person }: { url: string; person: PersonDetail }) {
  const { list, emails, removed_at: removedAt, records } = person;
  const timeline = usePages<HistoryEntry>(`${url}/timeline`, { page_size: 10 });
  const { [list]: [own = {}] = [], ...owned } = records;
  const none = (
    <Empty
      title="No changes on record"
      hint="Nothing has changed since the first load, or not within the retention period."
    />
  );
  return (
    <>
      <Title order={2} className="value" fz="lg">
        {nameOf(person)}
      </Title>
      <Facts
        facts={{
          Kind: KINDS[list],
          Email: emails.join(', ') || null,
          Removed: removedAt && <Timestamp at={removedAt} />,
        }}
      />
      <Section title="Timeline">
        <Paged pages={timeline} empty={none}>
          {(entries) => <Changes entries={entries} scope="integration" isUnified />}
        </Paged>
      </Section>
      <Section title={removedAt ? 'Last values' : 'Current values'}>
        <Box className="panel" p="md">
          <Fields data={own} />
        </Box>
      </Section>
      {Object.entries(owned).map(([name, listed]) => (
        <Owned key={name} list={name} records={listed.filter((record) => !record.remote_deleted_at)} />
      ))}
    </>
  );
}

function Owned({ list, records }: { list: string; records: JsonObject[] }) {
  if (records.length === 0) return null;
  return (
    <Section title={humanize(list.replace(/^[a-z]+_/, ''))}>
      <Stack className="panel" p="md" gap="xs">
        {records.map((record, index) => (
          <details key={index}>
            <summary>{describe(list, record)}</summary>
            <Fields data={record} />
          </details>
        ))}
      </Stack>
    </Section>
  );
}

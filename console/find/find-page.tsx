import { Text } from '@mantine/core';
import type { ComponentType } from 'react';
import { usePages } from '../api/queries.js';
import { ApplicationRows } from '../apply/applications-tab.js';
import { PostingRows } from '../apply/postings-tab.js';
import { SearchFilter, useFilters } from '../parts/filters.js';
import { Page, Section } from '../parts/layout.js';
import { Empty, Paged } from '../parts/loaded.js';
import { useMayAsk } from '../shell/session.js';
import { WriteRows } from '../writes/write-rows.js';

export function FindPage() {
  const [{ search }, setFilters] = useFilters();
  const seesAiApply = useMayAsk('read');
  return (
    <Page title="Find" about="What became of an application, at any customer">
      <SearchFilter
        label="A name, an email, a job or an id"
        value={search}
        onChange={(search) => setFilters({ search })}
      />
      {!search && (
        <Empty
          title="Whom are you looking for?"
          hint="This searches the writes to customers' systems, and AI Apply's applications and postings."
        />
      )}
      {search && (
        <Found
          title="Applications and other writes to customers' systems"
          url="/v1/writes"
          search={search}
          Table={WriteRows}
        />
      )}
      {search && seesAiApply && (
        <>
          <Found
            title="Applications through AI Apply"
            url="/v1/ai-apply/applications"
            search={search}
            Table={ApplicationRows}
          />
          <Found title="Postings" url="/v1/ai-apply/postings" search={search} Table={PostingRows} />
        </>
      )}
    </Page>
  );
}

interface FoundProps<Row> {
  title: string;
  url: string;
  search: string;
  Table: ComponentType<{ rows: Row[] }>;
}

function Found<Row>({ title, url, search, Table }: FoundProps<Row>) {
  const pages = usePages<Row>(url, { search, page_size: 10 }, { live: false });
  return (
    <Section title={title}>
      <Paged pages={pages} empty={<Text c="dimmed">None matches.</Text>}>
        {(rows) => <Table rows={rows} />}
      </Paged>
    </Section>
  );
}

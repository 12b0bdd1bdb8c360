import { Text } from '@mantine/core';
import type { ComponentType } from 'react';
import { usePages, whileUnsettled } from '../api/queries.js';
import type { Query } from '../api/request.js';
import { ApplicationRows } from '../apply/applications-tab.js';
import { PostingRows } from '../apply/postings-tab.js';
import { ERASED_HINT } from '../apply/state.js';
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
            query={{ newest_first: 'true' }}
            hint={ERASED_HINT}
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
  query?: Query;
  /** Why nothing may match. */
  hint?: string;
  Table: ComponentType<{ rows: Row[] }>;
}

function Found<Row>({ title, url, search, query, hint, Table }: FoundProps<Row>) {
  const pages = usePages<Row>(url, { ...query, search, page_size: 10 }, { live: whileUnsettled });
  return (
    <Section title={title}>
      <Paged pages={pages} empty={<Text c="dimmed">None matches. {hint}</Text>}>
        {(rows) => <Table rows={rows} />}
      </Paged>
    </Section>
  );
}

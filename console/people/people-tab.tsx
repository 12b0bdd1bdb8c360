import { Text } from '@mantine/core';
import type { FoundPeople } from '../../server/routes/people.js';
import { useApi } from '../api/queries.js';
import { path } from '../api/request.js';
import { useIntegration } from '../integration/state.js';
import { SearchFilter, useFilters } from '../parts/filters.js';
import { Row, RowLink, Rows } from '../parts/layout.js';
import { Empty, Loaded } from '../parts/loaded.js';
import { KINDS, nameOf, pageOf } from './person.js';

export function PeopleTab() {
  const { id } = useIntegration();
  const [{ search }, setFilters] = useFilters();
  const query = useApi<FoundPeople>(path`/v1/integrations/${id}/people`, { search });
  return (
    <>
      <SearchFilter label="A name or an email" value={search} onChange={(search) => setFilters({ search })} />
      <Loaded query={query}>{(found) => <Found id={id} isSearch={Boolean(search)} {...found} />}</Loaded>
    </>
  );
}

function Found({ id, isSearch, lists, results, has_more }: FoundPeople & { id: string; isSearch: boolean }) {
  if (lists.length === 0)
    return (
      <Empty
        title="This integration has no unified list of people"
        hint="It syncs no employees, candidates or learners, or its columns are not mapped yet."
      />
    );
  if (results.length === 0)
    return isSearch ? (
      <Empty title="Nobody matches" hint="Type the start of each name, or of an email address." />
    ) : (
      <Empty title="Nobody is stored yet" />
    );
  return (
    <>
      <Rows columns={['Name', 'Email', 'Kind']}>
        {results.map((person) => (
          <Row
            key={person.list + person.id}
            cells={[
              <RowLink to={pageOf(id, person)}>{nameOf(person)}</RowLink>,
              <span className="value">{person.emails.join(', ')}</span>,
              `${KINDS[person.list] ?? person.list}${person.removed_at ? ', removed' : ''}`,
            ]}
          />
        ))}
      </Rows>
      {has_more && (
        <Text c="dimmed" size="sm">
          These are {results.length} of more. Type {isSearch ? 'more of the name' : 'a name'} to find someone.
        </Text>
      )}
    </>
  );
}

import { Button } from '@mantine/core';
import { useState } from 'react';
import { withQuery } from '../api/request.js';
import { Row, RowLink, Rows } from '../parts/layout.js';
import { Ago } from '../parts/time.js';
import { number } from '../parts/words.js';
import { useIntegration } from './state.js';

/** More would push the runs off the screen. */
const SHOWN_AT_FIRST = 6;

export function Models() {
  const { model_status: models } = useIntegration();
  const [showsAll, setShowsAll] = useState(false);
  const troubled = models.filter(({ problem, held }) => problem || held > 0);
  const shown = [...new Set([...troubled, ...models])].slice(0, showsAll ? undefined : SHOWN_AT_FIRST);
  const toggle = models.length > SHOWN_AT_FIRST && (
    <Button variant="subtle" size="compact-xs" mr="auto" onClick={() => setShowsAll(!showsAll)}>
      {showsAll ? 'Show fewer' : `Show all ${models.length} models`}
    </Button>
  );
  return (
    <>
      <Rows columns={['Model', 'Synced', 'Trouble']}>
        {shown.map(({ model, synced_at, held, problem }) => (
          <Row
            key={model}
            cells={[
              <RowLink to={withQuery('records', { model })}>{model}</RowLink>,
              <Ago at={synced_at} />,
              <span className="toned value" data-tone={problem || held ? 'bad' : 'quiet'}>
                {problem?.reason ?? (held ? `${number(held)} deletions held` : 'none')}
              </span>,
            ]}
          />
        ))}
      </Rows>
      {toggle}
    </>
  );
}

import { Button } from '@mantine/core';
import { Link } from 'react-router';
import type { WaitingSend } from '../../core/sends/decisions.js';
import { useApi, type List } from '../api/queries.js';
import { path } from '../api/request.js';
import { Notice } from '../parts/notice.js';
import { plural } from '../parts/words.js';
import { useMayAsk } from '../shell/session.js';

export function Decisions() {
  const { data } = useApi<List<WaitingSend>>('/v1/decisions', { page_size: 250 });
  const seesQueue = useMayAsk('read');
  if (!data?.results.length) return null;
  const writes = data.results.filter(({ kind }) => kind === 'write');
  const unknown = data.results.filter(({ outcome_unknown }) => outcome_unknown).length - writes.length;
  const unsent = data.results.length - writes.length - unknown;
  const [first, ...others] = new Set(writes.map(({ recipient }) => recipient));
  const where = others.length > 0 ? plural(others.length + 1, 'integration') : first;
  const facts = [
    unsent > 0 && `${plural(unsent, 'job application')} could not be sent.`,
    unknown > 0 && `Whether ${plural(unknown, 'job application')} arrived is unknown.`,
    first && `The outcome of ${plural(writes.length, 'write')} to ${where} is unknown.`,
    data.next && 'More wait.',
  ];
  return (
    <Notice
      tone="warn"
      reason={facts.filter(Boolean).join(' ')}
      remedy="Nothing is sent again until someone decides. An application fails at its deadline."
    >
      {first && (others.length + unsent + unknown === 0 || !seesQueue) ? (
        <Button component={Link} to={path`/integrations/${first}/writes?status=UNKNOWN`}>
          Review writes
        </Button>
      ) : (
        <Button component={Link} to="/apply">
          Open the QA queue
        </Button>
      )}
    </Notice>
  );
}

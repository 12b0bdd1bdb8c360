import { Button } from '@mantine/core';
import { Link } from 'react-router';
import type { QaItem } from '../../core/apply/application.js';
import { useApi, type List } from '../api/queries.js';
import { Notice } from '../parts/notice.js';
import { plural } from '../parts/words.js';
import { useMayAsk } from '../shell/session.js';

export function QaReminder() {
  const { data } = useApi<List<QaItem>>('/v1/ai-apply/qa', { page_size: 25 }, { enabled: useMayAsk('qa') });
  if (!data?.results.length) return null;
  const unknown = data.results.filter(({ outcome_unknown }) => outcome_unknown).length;
  const unsent = data.results.length - unknown;
  const facts = [
    unsent > 0 && `${plural(unsent, 'job application')} could not be sent.`,
    unknown > 0 && `Whether ${plural(unknown, 'job application')} arrived is unknown.`,
    data.next && 'More wait.',
  ];
  return (
    <Notice
      tone="warn"
      reason={facts.filter(Boolean).join(' ')}
      remedy="Each fails at its deadline unless someone acts."
    >
      <Button component={Link} to="/apply">
        Open the QA queue
      </Button>
    </Notice>
  );
}

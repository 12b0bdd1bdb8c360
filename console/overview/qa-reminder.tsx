import { Button } from '@mantine/core';
import { Link } from 'react-router';
import type { QaItem } from '../../core/apply/application.js';
import { useApi, type List } from '../api/queries.js';
import { Notice } from '../parts/notice.js';
import { plural } from '../parts/words.js';

export function QaReminder() {
  const { data } = useApi<List<QaItem>>('/v1/ai-apply/qa', { page_size: 25 });
  if (!data?.results.length) return null;
  return (
    <Notice
      tone="warn"
      reason={`${data.next ? 'More than ' : ''}${plural(data.results.length, 'job application')} could not be sent.`}
      remedy="Each fails at its deadline unless someone acts."
    >
      <Button component={Link} to="/apply">
        Open the QA queue
      </Button>
    </Notice>
  );
}

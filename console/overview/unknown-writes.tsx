import { Button } from '@mantine/core';
import { Link } from 'react-router';
import type { Overview } from '../../server/routes/overview.js';
import { path } from '../api/request.js';
import { Notice } from '../parts/notice.js';
import { plural } from '../parts/words.js';

export function UnknownWrites({ unknown_writes: waiting }: Overview) {
  const [first] = waiting;
  if (!first) return null;
  const total = waiting.reduce((sum, { count }) => sum + count, 0);
  const where = waiting.length === 1 ? first.integration_id : plural(waiting.length, 'integration');
  return (
    <Notice
      tone="warn"
      reason={`The outcome of ${plural(total, 'write')} to ${where} is unknown.`}
      remedy="Nothing is sent again until someone has looked at the provider."
    >
      <Button component={Link} to={path`/integrations/${first.integration_id}/writes?status=UNKNOWN`}>
        Review writes
      </Button>
    </Notice>
  );
}

import { Button } from '@mantine/core';
import { Link } from 'react-router';
import type { EndpointStatus } from '../../core/endpoints/endpoint.js';
import { useApi, type List } from '../api/queries.js';
import { Notice } from '../parts/notice.js';
import { plural } from '../parts/words.js';
import { useMayAsk } from '../shell/session.js';

/** Data can be fresh here and stale in the user's product, because its events do not get through. */
export function DeliveryProblems() {
  const { data } = useApi<List<EndpointStatus>>(
    '/v1/endpoints',
    { page_size: 250 },
    { enabled: useMayAsk('read') },
  );
  const troubled =
    data?.results.filter(({ problem, disabled_on_purpose }) => problem && !disabled_on_purpose) ?? [];
  const [first] = troubled;
  if (!first) return null;
  return (
    <Notice
      tone="warn"
      reason={`Events are not reaching ${plural(troubled.length, 'endpoint')}.`}
      remedy={`${first.label ?? first.destination}: ${first.problem}`}
    >
      <Button component={Link} to={troubled.length === 1 ? `/endpoints/${first.id}` : '/endpoints'}>
        See attempts
      </Button>
    </Notice>
  );
}

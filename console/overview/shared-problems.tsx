import { Anchor, Group } from '@mantine/core';
import { Link } from 'react-router';
import type { Overview } from '../../server/routes/overview.js';
import { path, request } from '../api/request.js';
import { useProvider } from '../connect/providers.js';
import { ReconnectLinks } from '../connect/reconnect-links.js';
import { STATES } from '../integration/state.js';
import { Action, DialogAction } from '../parts/actions.js';
import { Notice } from '../parts/notice.js';
import { plural } from '../parts/words.js';

/** One notice for all the integrations that have the same problem. */
export function SharedProblem({ problem, state, provider, integrations }: Overview['problems'][number]) {
  const count = plural(integrations.length, 'integration');
  const isPaused = state === 'PAUSED';
  const hasPage = useProvider(provider)?.has_connect_page;
  const onAll = (command: string, done: string) => async () => {
    const failures: string[] = [];
    for (const { id } of integrations)
      await request('POST', path`/v1/integrations/${id}/${command}`).catch((error: Error) =>
        failures.push(error.message),
      );
    if (failures.length > 0) throw new Error(`${failures.length} of ${count} refused: ${failures[0]}`);
    return `${done} ${count}.`;
  };
  return (
    <Notice
      tone={STATES[state].tone}
      reason={`${count}${isPaused ? ', paused' : ''}: ${problem.reason}`}
      remedy={problem.action}
    >
      <Group gap="xs">
        {problem.kind === 'credentials' && hasPage && <ReconnectLinks customers={integrations} />}
        {isPaused ? (
          <Action scope="write" run={onAll('resume', 'Resumed')}>
            Resume all
          </Action>
        ) : (
          <>
            <Action scope="write" run={onAll('sync', 'Asked for a sync of')}>
              Sync all
            </Action>
            <DialogAction
              scope="write"
              button="Pause all"
              title={`Pause ${count}?`}
              explanation="Each catches up when you resume it."
              submit="Pause"
              run={onAll('pause', 'Paused')}
            />
          </>
        )}
      </Group>
      <details style={{ width: '100%' }}>
        <summary>Which ones</summary>
        <Group gap="2px 16px">
          {integrations.map(({ id, label }) => (
            <Anchor key={id} component={Link} to={path`/integrations/${id}`}>
              {label ?? id}
            </Anchor>
          ))}
        </Group>
      </details>
    </Notice>
  );
}

import { Group, Progress, Stack } from '@mantine/core';
import type { Run } from '../../core/integrations/runs.js';
import { Ago, Due } from '../parts/time.js';
import { plural } from '../parts/words.js';

/** Providers do not say how long a list is, so the bar has a part for each model, and no percentage. */
export function RunProgress({ run }: { run: Run }) {
  const [current] = run.remaining_models;
  return (
    <Stack className="panel" role="status" aria-label="Run under way" gap={8} px="md" py="sm" fz="sm">
      <Group gap="xs">
        <strong>{current ? `Fetching ${current}` : 'Finishing'}</strong>
        {run.waiting_until && (
          <span className="toned" data-tone="warn">
            Held by the provider's rate limit; goes on <Due at={run.waiting_until} />
          </span>
        )}
        <Group ml="auto" c="dimmed" gap={4}>
          {plural(run.fetched, 'record')} so far · began <Ago at={run.started_at} />
        </Group>
      </Group>
      <Group gap={4} grow wrap="nowrap" aria-hidden>
        {run.models.map((model) => (
          <Progress
            key={model}
            size="sm"
            animated={model === current}
            value={model === current || !run.remaining_models.includes(model) ? 100 : 0}
          />
        ))}
      </Group>
    </Stack>
  );
}

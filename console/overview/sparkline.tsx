import { Group } from '@mantine/core';
import { number, plural } from '../parts/words.js';

const HEIGHT = 20;
const STEP = 5;

/** A bar for each hour, scaled to this integration's busiest. */
export function Sparkline({ counts }: { counts: number[] }) {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const most = Math.max(...counts);
  const label = `${plural(total, 'change')} in ${counts.length} hours`;
  return (
    <Group gap="xs" wrap="nowrap">
      <svg role="img" aria-label={label} width={counts.length * STEP} height={HEIGHT}>
        {counts.map((count, hour) => {
          const height = count ? Math.max(3, Math.round((count / most) * HEIGHT)) : 1;
          const fill = count ? 'var(--busy)' : 'var(--mantine-color-default-border)';
          return (
            <rect
              key={hour}
              x={hour * STEP}
              y={HEIGHT - height}
              width={STEP - 1.5}
              height={height}
              fill={fill}
            >
              <title>{`${plural(count, 'change')}, ${counts.length - hour - 1}–${counts.length - hour} h ago`}</title>
            </rect>
          );
        })}
      </svg>
      <span className={total ? undefined : 'quiet'}>{number(total)}</span>
    </Group>
  );
}

import { Autocomplete, Group, NativeSelect, TextInput } from '@mantine/core';
import type { Schedule } from '../../core/integrations/schedule.js';
import { choices } from '../parts/filters.js';

const KINDS = { none: 'On webhooks only', every: 'At an interval', cron: 'At set times' };
const STARTING_POINTS: Record<string, Schedule> = {
  every: { every: '1h' },
  cron: { cron: '0 6 * * *', timezone: Intl.DateTimeFormat().resolvedOptions().timeZone },
};

export function ScheduleEditor({
  value,
  onChange,
}: {
  value: Schedule | null;
  onChange: (schedule: Schedule | null) => void;
}) {
  const kind = (['every', 'cron'] as const).find((field) => value?.[field] !== undefined) ?? 'none';
  return (
    <Group align="start" grow>
      <NativeSelect
        label="Sync"
        data={choices(KINDS)}
        value={kind}
        onChange={({ target }) => onChange(STARTING_POINTS[target.value] ?? null)}
      />
      {kind === 'every' && (
        <TextInput
          label="Interval"
          placeholder="15m, 1h or 1d"
          value={value?.every}
          onChange={({ target }) => onChange({ every: target.value })}
        />
      )}
      {kind === 'cron' && (
        <>
          <TextInput
            label="Cron expression"
            value={value?.cron}
            onChange={({ target }) => onChange({ ...value, cron: target.value })}
          />
          <Autocomplete
            label="Time zone"
            placeholder="UTC"
            limit={8}
            data={Intl.supportedValuesOf('timeZone')}
            value={value?.timezone ?? ''}
            onChange={(timezone) => onChange({ ...value, timezone: timezone || undefined })}
          />
        </>
      )}
    </Group>
  );
}

import { Button, Checkbox, Group, Input, NativeSelect, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ChangeType } from '../../core/changes/difference.js';
import type { Monitor, WatchedField } from '../../core/monitors/monitor.js';
import { choices } from '../parts/filters.js';
import { humanize } from '../parts/words.js';
import { ConditionsEditor } from './conditions-editor.js';
import { WatchedFieldRow } from './watched-field-row.js';

const ALL_KINDS: ChangeType[] = ['added', 'changed', 'removed'];
const DATE_ORDERS = { '': "As the field's other values suggest", MDY: 'March 4', DMY: '3 April' };
const DECIMAL_MARKS = { '': "As the field's other values suggest", '.': '1.2', ',': '1200' };

/** A monitor that filters nothing is null. */
export function MonitorEditor({
  value,
  onChange,
  hasKeys,
}: {
  /** Only an integration's monitor can name its key. */
  hasKeys?: boolean;
  value: Monitor | null;
  onChange: (monitor: Monitor | null) => void;
}) {
  const { fields = [], change_types: kinds = ALL_KINDS, date_order, decimal_mark } = value ?? {};
  const { conditions = [] } = value?.conditions ?? {};

  function change(part: Monitor): void {
    const monitor = { ...value, ...part };
    onChange(Object.values(monitor).some((setting) => setting != null) ? monitor : null);
  }
  const setFields = (list: WatchedField[]) => change({ fields: list.length > 0 ? list : undefined });

  return (
    <>
      <Checkbox.Group
        label="Deliver records that were"
        value={kinds}
        onChange={(chosen) => change({ change_types: chosen.length < ALL_KINDS.length ? chosen : undefined })}
      >
        <Group mt={4}>
          {ALL_KINDS.map((kind) => (
            <Checkbox key={kind} value={kind} label={humanize(kind)} />
          ))}
        </Group>
      </Checkbox.Group>
      <Part
        label="Watched fields"
        description={`With none, every field is watched${hasKeys ? '. A key also tells the records of every model apart, in place of their ids' : ''}`}
      >
        {fields.map((field, index) => (
          <WatchedFieldRow
            key={index}
            field={field}
            mayBeKey={hasKeys}
            onChange={(edited) => setFields(fields.with(index, edited))}
            onRemove={() => setFields(fields.toSpliced(index, 1))}
          />
        ))}
        <Group>
          <Button onClick={() => setFields([...fields, { fieldName: '' }])}>Watch a field</Button>
        </Group>
      </Part>
      <Part
        label="Conditions"
        description="Tested on the new values, or on the last ones of a removed record"
      >
        <ConditionsEditor
          value={value?.conditions ?? null}
          blank={{ type: 'ANY', operator: 'CONTAINS' }}
          onChange={(edited) => change({ conditions: edited ?? undefined })}
        />
      </Part>
      {conditions.length > 0 && (
        <Group grow>
          <NativeSelect
            label="03/04/2025 means"
            data={choices(DATE_ORDERS)}
            value={date_order ?? ''}
            onChange={({ target }) =>
              change({ date_order: (target.value || undefined) as Monitor['date_order'] })
            }
          />
          <NativeSelect
            label="1.200 means"
            data={choices(DECIMAL_MARKS)}
            value={decimal_mark ?? ''}
            onChange={({ target }) =>
              change({ decimal_mark: (target.value || undefined) as Monitor['decimal_mark'] })
            }
          />
        </Group>
      )}
    </>
  );
}

function Part({ children, ...labels }: { label: string; description: string; children: ReactNode }) {
  return (
    <Input.Wrapper role="group" aria-label={labels.label} labelElement="div" {...labels}>
      <Stack gap={6} mt={6}>
        {children}
      </Stack>
    </Input.Wrapper>
  );
}

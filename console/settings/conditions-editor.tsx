import { Button, Group, SegmentedControl } from '@mantine/core';
import type { Condition, Monitor } from '../../core/monitors/monitor.js';
import { choices } from '../parts/filters.js';
import { ConditionRow } from './condition-row.js';

type Conditions = NonNullable<Monitor['conditions']>;

interface Props {
  value: Conditions | null;
  /** What a new row starts as. */
  blank: Condition;
  onChange: (conditions: Conditions | null) => void;
}

export function ConditionsEditor({ value, blank, onChange }: Props) {
  const { conditions = [], logicalOperator = 'AND' } = value ?? {};
  const set = (list: Condition[], operator = logicalOperator) =>
    onChange(list.length > 0 ? { logicalOperator: operator, conditions: list } : null);
  return (
    <>
      {conditions.map((condition, index) => (
        <ConditionRow
          key={index}
          condition={condition}
          onChange={(edited) => set(conditions.with(index, edited))}
          onRemove={() => set(conditions.toSpliced(index, 1))}
        />
      ))}
      <Group gap="xs">
        <Button onClick={() => set([...conditions, blank])}>Add a condition</Button>
        {conditions.length > 1 && (
          <SegmentedControl
            data={choices({ AND: 'All must hold', OR: 'One is enough' })}
            value={logicalOperator}
            onChange={(operator) => set(conditions, operator as 'AND' | 'OR')}
          />
        )}
      </Group>
    </>
  );
}

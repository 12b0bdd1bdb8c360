import { CloseButton, Group, NativeSelect, TextInput } from '@mantine/core';
import type { Condition } from '../../core/monitors/monitor.js';
import type { OperatorName } from '../../core/monitors/operators.js';
import { choices } from '../parts/filters.js';

const OPERATORS: Record<OperatorName, string> = {
  CONTAINS: 'contains',
  NOT_CONTAINS: 'does not contain',
  STARTS_WITH: 'starts with',
  ENDS_WITH: 'ends with',
  EQUALS: 'equals',
  NOT_EQUALS: 'does not equal',
  IN: 'is one of',
  NOT_IN: 'is none of',
  MATCHES_REGEX: 'matches the pattern',
  GREATER_THAN: 'is above',
  GREATER_THAN_OR_EQUAL: 'is at least',
  LESS_THAN: 'is below',
  LESS_THAN_OR_EQUAL: 'is at most',
  BEFORE: 'is before',
  AFTER: 'is after',
  WITHIN_LAST_DAYS: 'is within the last days',
  IS_EMPTY: 'is empty',
  IS_NOT_EMPTY: 'is not empty',
  IS_NULL: 'is null',
  IS_NOT_NULL: 'is not null',
};

interface Props {
  condition: Condition;
  onChange: (condition: Condition) => void;
  onRemove: () => void;
}

export function ConditionRow({ condition, onChange, onRemove }: Props) {
  const { type, field, operator, value } = condition;
  return (
    <Group gap="xs">
      <TextInput
        aria-label="Field to test"
        placeholder="Any field"
        flex="1 1 180px"
        value={type === 'ANY' ? '' : (field ?? '')}
        onChange={({ target }) =>
          onChange({ ...condition, field: target.value, type: target.value ? 'SINGLE' : 'ANY' })
        }
      />
      <NativeSelect
        aria-label="Test"
        data={choices(OPERATORS)}
        value={operator}
        onChange={({ target }) => onChange({ ...condition, operator: target.value as OperatorName })}
      />
      <TextInput
        aria-label="Value"
        placeholder={operator.endsWith('IN') ? 'One, another' : undefined}
        flex="1 1 180px"
        disabled={operator.startsWith('IS_')}
        value={String(value ?? '')}
        onChange={({ target }) => onChange({ ...condition, value: target.value || undefined })}
      />
      <CloseButton aria-label="Remove the condition" onClick={onRemove} />
    </Group>
  );
}

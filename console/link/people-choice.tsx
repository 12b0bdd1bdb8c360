import { Checkbox, Group, Stack, Text, Title } from '@mantine/core';
import { isChosen, type Facets } from '../../core/privacy/facets.js';
import type { Census } from '../../server/connect-links/census.js';
import { humanize, number, plural } from '../parts/words.js';

const NAMES = ['departments', 'locations', 'statuses'] as const;
const sum = (groups: Census['groups']) => groups.reduce((all, { count }) => all + count, 0);

interface Props {
  census: Census;
  /** What was saved. It stays on offer even if nobody has it any more. */
  saved: Facets;
  value: Facets;
  onChange: (choice: Facets) => void;
}

export function PeopleChoice({ census: { groups, total, isComplete }, saved, value, onChange }: Props) {
  const shared = number(sum(groups.filter((group) => isChosen(group, value))));
  return (
    <Stack className="panel" p="md" gap="sm">
      <Title order={2}>Whom to share</Title>
      {NAMES.map((name) => {
        const options = [...new Set([...groups.flatMap((group) => group[name]), ...saved[name]])];
        if (options.length === 0) return null;
        return (
          <Checkbox.Group
            key={name}
            label={humanize(name)}
            description="With none ticked, all are shared"
            value={value[name]}
            onChange={(ticked) => onChange({ ...value, [name]: ticked })}
          >
            <Group gap="6px 16px" mt={6}>
              {options
                .toSorted((a, b) => a.localeCompare(b))
                .map((option) => (
                  <Checkbox
                    key={option}
                    value={option}
                    label={name === 'statuses' ? humanize(option) : option}
                  />
                ))}
            </Group>
          </Checkbox.Group>
        );
      })}
      <Text role="status" fw={600}>
        {isComplete
          ? `${shared} of ${plural(total, 'employee')} are shared`
          : `At least ${shared} employees are shared. Only the first ${number(total)} could be counted`}
      </Text>
    </Stack>
  );
}

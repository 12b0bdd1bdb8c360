import { Checkbox, Group, Stack, Text, Title } from '@mantine/core';
import { isChosen, type Facets } from '../../core/privacy/facets.js';
import type { Census } from '../../server/connect-links/census.js';
import { useWords } from './messages/words.js';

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
  const { t, word, language } = useWords();
  const shared = sum(groups.filter((group) => isChosen(group, value)));
  return (
    <Stack className="panel" p="md" gap="sm">
      <Title order={2}>{t('share.people')}</Title>
      {NAMES.map((name) => {
        const options = [...new Set([...groups.flatMap((group) => group[name]), ...saved[name]])];
        if (options.length === 0) return null;
        return (
          <Checkbox.Group
            key={name}
            label={t(`share.${name}`)}
            description={t('share.none_ticked')}
            value={value[name]}
            onChange={(ticked) => onChange({ ...value, [name]: ticked })}
          >
            <Group gap="0 16px" mt={6}>
              {options
                .toSorted((a, b) => a.localeCompare(b, language))
                .map((option) => (
                  <Checkbox
                    key={option}
                    size="sm"
                    value={option}
                    label={name === 'statuses' ? word(option) : option}
                  />
                ))}
            </Group>
          </Checkbox.Group>
        );
      })}
      <Text role="status" fw={600}>
        {t(isComplete ? 'share.count' : 'share.at_least', { shared, count: total })}
      </Text>
    </Stack>
  );
}

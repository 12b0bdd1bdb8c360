import { Stack, Text, Title } from '@mantine/core';
import type { MappedList } from '../../../core/unified/columns/targets.js';
import type { FilePreview } from '../../../server/connect-links/files/preview.js';
import { useWords } from '../messages/words.js';

interface Props {
  outcome: NonNullable<FilePreview['outcome']>;
  list: MappedList | null;
}

/** Who would join, change and leave. */
export function Outcome({ outcome, list }: Props) {
  const { t, field, ...words } = useWords();
  const kind = list === null || list === 'ats_jobs' ? 'rows' : 'people';
  const groups = (['leaves', 'changes', 'joins'] as const).filter((name) => outcome[name].count > 0);
  return (
    <Stack component="section" className="panel" p="md" gap="sm">
      <Title order={2}>{t('outcome')}</Title>
      {groups.map((name) => {
        const { count, people } = outcome[name];
        const title = t(`outcome.${kind}.${name}`, { count });
        return (
          <div key={name} role="group" aria-label={title}>
            <Title order={3}>{title}</Title>
            {people && (
              <ul>
                {people.map(({ key, name: called, fields }, at) => (
                  <li key={at}>
                    <bdi>{called && key ? `${called} (${key})` : called || key || t('outcome.unnamed')}</bdi>
                    {fields && (
                      <span className="quiet">: {words.list(list ? fields.map(field) : fields)}</span>
                    )}
                  </li>
                ))}
                {count > people.length && <li>{t('outcome.more', { count: count - people.length })}</li>}
              </ul>
            )}
          </div>
        );
      })}
      {groups.some((name) => !outcome[name].people) && <Text c="dimmed">{t('outcome.hidden')}</Text>}
      {outcome.elsewhere > 0 && <Text>{t('outcome.elsewhere', { count: outcome.elsewhere })}</Text>}
      {outcome.stays > 0 && <Text>{t('outcome.stays', { count: outcome.stays })}</Text>}
      {outcome.notShared > 0 && <Text>{t('outcome.not_shared', { count: outcome.notShared })}</Text>}
    </Stack>
  );
}

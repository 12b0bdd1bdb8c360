import { Stack, Text, Title } from '@mantine/core';
import type { LinkView, ShownChoice } from '../../server/connect-links/view.js';
import { useWords } from './messages/words.js';

/** What will be read and stored. It says "never" only of what the server can guarantee. */
export function Promises({ view, choice }: { view: LinkView; choice: ShownChoice }) {
  const { t, data, field, list, guide } = useWords();
  const { method, models, omitted, leftOut, kept } = choice;
  const system = guide(choice.title);
  const isFile = method === 'file' || method === 'sftp';
  const lists = Object.entries(kept);
  const whole = lists.flatMap(([name, fields]) => (fields ? [] : data(name)));
  return (
    <Stack className="panel" p="md" gap={6}>
      <Title order={2}>{t('promise')}</Title>
      <Text>{list(choice.data.map(data))}</Text>
      {lists.map(
        ([name, fields]) =>
          fields && (
            <Text key={name}>
              {t(fields.length > 0 ? 'promise.only' : 'promise.ids', {
                list: data(name),
                fields: fields.map(field),
              })}
            </Text>
          ),
      )}
      {whole.length > 0 && (
        <Text>
          {whole.length < lists.length && `${list(whole)}: `}
          {t(isFile ? 'promise.whole_file' : 'promise.whole', { system })}
          {omitted.length + leftOut.length > 0 && ` ${t('promise.except')}`}
        </Text>
      )}
      {omitted.length > 0 && <Text>{t('promise.never', { fields: omitted.map(field) })}</Text>}
      {leftOut.length > 0 && (
        <Text>
          {t(isFile ? 'promise.left_out_file' : 'promise.left_out', { fields: leftOut.map(field) })}
        </Text>
      )}
      {view.hasSetup && <Text>{t('promise.setup')}</Text>}
      {models.length > 0 && (
        <details>
          <summary>{t('promise.models', { system })}</summary>
          {models.map((model) => model.replace(/[._]/g, ' ')).join(', ')}
        </details>
      )}
    </Stack>
  );
}

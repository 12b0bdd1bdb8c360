import { Stack, Text, Title } from '@mantine/core';
import type { LinkView, ShownChoice } from '../../server/connect-links/view.js';
import { humanize } from '../parts/words.js';
import { inWords, listInWords } from './words.js';

/** What will be read and stored. It says "never" only of what the server can guarantee. */
export function Promises({ view, choice }: { view: LinkView; choice: ShownChoice }) {
  const { title, method, data, models, omitted, leftOut, kept } = choice;
  const isFile = method === 'file' || method === 'sftp';
  const lists = Object.entries(kept);
  const whole = lists.flatMap(([list, fields]) => (fields ? [] : listInWords(list)));
  return (
    <Stack className="panel" p="md" gap={6}>
      <Title order={2}>What {view.product_name ?? 'this connection'} will read</Title>
      <Text>{isFile ? `Your list of ${inWords(data)}.` : `Your ${inWords(data)}.`}</Text>
      {lists.map(
        ([list, fields]) =>
          fields && (
            <Text key={list}>
              {listInWords(list)}: only these fields are stored, and what they are made of:{' '}
              {inWords(fields) || 'ids'}.
            </Text>
          ),
      )}
      {whole.length > 0 && (
        <Text>
          {whole.length < lists.length ? `${humanize(whole.join(', '))}: everything` : 'Everything'} that{' '}
          {isFile ? 'the file holds' : `${title} gives`} is stored
          {omitted.length + leftOut.length > 0 && ', except as follows'}.
        </Text>
      )}
      {omitted.length > 0 && <Text>Never stored: {omitted.join(', ')}.</Text>}
      {leftOut.length > 0 && (
        <Text>
          Left out wherever it goes by that name: {leftOut.join(', ')}.{' '}
          {isFile
            ? 'Before you upload, remove the columns that you do not want to share.'
            : 'Under another name, it may be stored.'}
        </Text>
      )}
      {view.hasSetup && <Text>You choose what to share next, before anything is stored.</Text>}
      {models.length > 0 && (
        <details>
          <summary>By their names in {title}</summary>
          {inWords(models)}
        </details>
      )}
    </Stack>
  );
}

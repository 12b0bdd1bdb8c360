/** How a file is read. Each control shows only where the server had to guess, or could not. */
import { Button, Checkbox, Group, NativeSelect, TextInput } from '@mantine/core';
import { useState } from 'react';
import type { FileChoices } from '../../../server/connect-links/files/choices.js';
import { noticeOf, type PageNotice } from '../api.js';
import { Press, Trouble } from '../form.js';
import { useWords } from '../messages/words.js';
import type { Draft } from './draft.js';

/** The refusals that a choice here can mend. */
export const CORRECTABLE: PageNotice['code'][] = ['file_several_sheets', 'file_bad_encoding', 'file_bad_row'];

const ENCODINGS = {
  'windows-1252': 'Windows-1252',
  macintosh: 'Mac Roman',
  'windows-1250': 'Windows-1250',
  'windows-1251': 'Windows-1251',
  cp850: 'DOS 850',
  'utf-8': 'UTF-8',
} satisfies Record<NonNullable<FileChoices['encoding']>, string>;

interface Props {
  notices: PageNotice[];
  sheet?: string | null;
  choices: FileChoices;
  onChange: (choices: FileChoices) => void;
}

export function Reading({ notices, sheet, choices, onChange }: Props) {
  const { t } = useWords();
  const has = (...codes: PageNotice['code'][]) => notices.some(({ code }) => codes.includes(code));
  // The columns may be others after this, so what was chosen of them is dropped.
  const reread = (change: FileChoices) =>
    onChange({ ...choices, key: undefined, mapping: undefined, ...change });
  return (
    <>
      {(has('file_several_sheets') || sheet) && (
        <Entry
          label={t('reading.sheet')}
          value={choices.sheet ?? sheet}
          onEnter={(text) => reread({ sheet: text })}
        />
      )}
      {(has('header_guessed', 'units_row', 'file_bad_row') || choices.header_row) && (
        <Entry
          label={t('reading.header')}
          pattern="([1-9]\d*-)?[1-9]\d*"
          value={choices.header_row}
          onEnter={(text) => reread({ header_row: text })}
        />
      )}
      {(has('encoding_guessed', 'file_bad_encoding') || choices.encoding) && (
        <NativeSelect
          label={t('reading.encoding')}
          data={[
            { value: '', label: t('reading.automatic') },
            ...Object.entries(ENCODINGS).map(([value, label]) => ({ value, label })),
          ]}
          value={choices.encoding ?? ''}
          onChange={({ target }) =>
            reread({ encoding: (target.value || undefined) as FileChoices['encoding'] })
          }
        />
      )}
      {(has('total_left_out', 'trailer_left_out') || choices.keepsTotal) && (
        <Checkbox
          size="sm"
          label={t('reading.total')}
          checked={choices.keepsTotal ?? false}
          onChange={({ target }) => onChange({ ...choices, keepsTotal: target.checked })}
        />
      )}
    </>
  );
}

function Entry({
  value,
  onEnter,
  ...input
}: {
  label: string;
  pattern?: string;
  value?: string | null;
  onEnter: (text?: string) => void;
}) {
  const { t } = useWords();
  const [text, setText] = useState(value ?? '');
  return (
    <Group
      component="form"
      align="end"
      gap="sm"
      onSubmit={(event) => {
        event.preventDefault();
        onEnter(text.trim() || undefined);
      }}
    >
      <TextInput {...input} flex="1 1 160px" value={text} onChange={({ target }) => setText(target.value)} />
      <Button type="submit" size="sm">
        {t('reading.apply')}
      </Button>
    </Group>
  );
}

interface UnreadableProps {
  query: { error: Error | null; refetch: () => unknown };
  draft: Draft;
  onDraft: (draft: Draft) => void;
  onStartOver: () => void;
}

export function Unreadable({ query, draft, onDraft, onStartOver }: UnreadableProps) {
  const { t } = useWords();
  const notice = noticeOf(query.error);
  return (
    <>
      <Trouble notice={notice} />
      <Reading
        notices={notice ? [notice] : []}
        choices={draft.choices}
        onChange={(choices) => onDraft({ ...draft, choices })}
      />
      <Group gap="sm">
        <Press onClick={onStartOver}>{t('preview.start_over')}</Press>
        {!notice?.code.startsWith('file_') && (
          <Press onClick={() => void query.refetch()}>{t('retry')}</Press>
        )}
      </Group>
    </>
  );
}

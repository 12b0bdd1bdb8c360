import { NativeSelect, Stack, Text, Title } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { MappedList } from '../../../core/unified/columns/targets.js';
import type { FileChoices } from '../../../server/connect-links/files/choices.js';
import type { FilePreview } from '../../../server/connect-links/files/preview.js';
import { LinkError, noticeOf, ONCE, refreshLink } from '../api.js';
import { Form, Press, Trouble, useSentence, Waiting } from '../form.js';
import { useWords } from '../messages/words.js';
import { usePlace } from '../place.js';
import { Step } from '../step.js';
import { Columns } from './columns.js';
import { accept, previewOf, type Draft } from './draft.js';
import { Outcome } from './outcome.js';
import { Reading, Unreadable } from './reading.js';

interface Props {
  draft: Draft;
  list: MappedList | null;
  onDraft: (draft: Draft) => void;
}

/** What a file would do. The visitor corrects it, and then accepts it or starts over. */
export function Preview({ draft, list, onDraft }: Props) {
  const { t } = useWords();
  const { go } = usePlace();
  const sentence = useSentence();
  const { choices, file } = draft;
  const query = useQuery({
    queryKey: ['link preview', draft.id, choices],
    queryFn: () =>
      previewOf(draft).catch(async (error: unknown) => {
        // The link may have closed, or have spent its last try.
        await refreshLink();
        throw error;
      }),
    initialData: Object.keys(choices).length === 0 ? draft.first : undefined,
    placeholderData: keepPreviousData,
    retry: (failures, error) => noticeOf(error)?.code === 'busy' && failures < 3,
    ...ONCE,
  });
  const { data: preview, isFetching } = query;
  const choose = (next: FileChoices) => onDraft({ ...draft, choices: next });
  const startOver = () => go({ step: 'upload' }, { replace: true });

  async function submit(shown: FilePreview) {
    await accept(draft, shown).catch((error: unknown) => {
      if (error instanceof LinkError && error.notice.code === 'stale') void query.refetch();
      throw error;
    });
    await refreshLink();
    // An upload's preview is left once the link's state has its receipt.
    if (shown.leadsToSetup || !file) go({}, { replace: true });
  }

  function content() {
    if (query.error && !isFetching)
      return <Unreadable query={query} draft={draft} onDraft={onDraft} onStartOver={startOver} />;
    if (!preview) return <Waiting query={query} />;
    const { warnings, obstacle, outcome, mapping } = preview;
    return (
      <>
        <Text fw={600} role="status">
          {isFetching
            ? t('working')
            : [file?.name, t('preview.rows', { count: preview.rows })].filter(Boolean).join(': ')}
        </Text>
        {warnings.length > 0 && (
          <Stack component="section" className="notice" data-tone="warn" gap={6}>
            <Title order={2}>{t('preview.warnings')}</Title>
            <ul>
              {warnings.map((warning, at) => (
                <li key={at}>{sentence(warning)}</li>
              ))}
            </ul>
          </Stack>
        )}
        <Stack className="panel" p="md" gap="sm">
          <KeyChoice
            preview={preview}
            value={choices.key ?? preview.key}
            onChange={(key) => choose({ ...choices, key })}
          />
          <Trouble notice={obstacle} />
          <Reading notices={warnings} sheet={preview.sheet} choices={choices} onChange={choose} />
        </Stack>
        {outcome && <Outcome outcome={outcome} list={list} />}
        {mapping && (
          <Columns
            preview={preview}
            mapping={{ ...mapping, ...choices.mapping }}
            onChange={(next) => choose({ ...choices, mapping: next })}
          />
        )}
        <Form
          submit={t(preview.leadsToSetup ? 'preview.continue' : 'preview.accept')}
          run={() => submit(preview)}
          isDisabled={isFetching || obstacle !== null}
          beside={<Press onClick={startOver}>{t('preview.start_over')}</Press>}
        >
          {preview.leadsToSetup && <Text>{t('promise.setup')}</Text>}
          {!file && <Text>{t('preview.sftp')}</Text>}
        </Form>
      </>
    );
  }
  return (
    <Step title={t('preview')} about={t('preview.about')}>
      {content()}
    </Step>
  );
}

function KeyChoice({
  preview,
  value,
  onChange,
}: {
  preview: FilePreview;
  value: string[] | null;
  onChange: (key: string[]) => void;
}) {
  const { t } = useWords();
  // A key that an operator has set may have several columns, or one that this file lacks.
  const keys = [...preview.keyOptions.map((column) => [column]), ...(value?.length ? [value] : []), []];
  const options = new Map(keys.map((key) => [JSON.stringify(key), key.join(' + ') || t('key.none')]));
  return (
    <NativeSelect
      label={t('key')}
      description={t('key.about')}
      data={[
        ...(value ? [] : [{ value: 'null', label: t('key.choose'), disabled: true }]),
        ...[...options].map(([value, label]) => ({ value, label })),
      ]}
      value={JSON.stringify(value)}
      onChange={({ target }) => onChange(JSON.parse(target.value) as string[])}
    />
  );
}

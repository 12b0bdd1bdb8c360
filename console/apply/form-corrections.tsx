import { Checkbox, Group, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { useState } from 'react';
import {
  subjectsOf,
  typesFor,
  type Affected,
  type CorrectionRequest,
  type QuestionCorrection,
} from '../../core/forms/corrections.js';
import type { PostingDetail } from '../../core/apply/posting.js';
import { questionKeySchema, type Question, type QuestionType } from '../../core/forms/model.js';
import { useApi } from '../api/queries.js';
import { path, request } from '../api/request.js';
import { Action, Form } from '../parts/actions.js';
import { Row, Rows, Section } from '../parts/layout.js';
import { Notice } from '../parts/notice.js';
import { plural } from '../parts/words.js';

const correct = (id: string, body: CorrectionRequest) =>
  request('PATCH', path`/v1/ai-apply/postings/${id}/corrections`, body);

export function ReviewNotice({ id, review }: PostingDetail) {
  if (review.length === 0) return null;
  return (
    <Notice
      tone="warn"
      reason={review.join(' ')}
      remedy="Compare the preview with the employer's page, and correct the form or accept it."
    >
      <Action
        scope="qa"
        run={() => correct(id, { accept_review: true }).then(() => 'Accepted for this career site.')}
      >
        Accept as it is
      </Action>
    </Notice>
  );
}

export function Confirmations({ id, corrections: { confirmations }, career_site: site }: PostingDetail) {
  if (confirmations === 0) return null;
  return (
    <Notice
      tone="good"
      reason={`Operators have marked ${plural(confirmations, 'page')} as ${site.label}'s confirmation.`}
    >
      <Action
        scope="qa"
        run={() => correct(id, { forget_confirmations: true }).then(() => 'Such a page goes to QA again.')}
      >
        Unmark
      </Action>
    </Notice>
  );
}

const labelFieldOf = (questionId: string) => `questions.${questionId}.label`;

function AlsoChanged({ id, questionIds }: { id: string; questionIds: string[] }) {
  const enabled = questionIds.length > 0;
  const { data = [] } = useApi<Affected[]>(
    path`/v1/ai-apply/postings/${id}/corrections/affected`,
    { question_ids: questionIds.join() },
    { live: false, enabled },
  );
  if (!enabled || data.length === 0) return null;
  return (
    <Section title={`This also changes ${plural(data.length, 'field')} of other postings`}>
      <Rows columns={['Posting', 'Field', 'After']}>
        {data.map(({ url, label, follows }, index) => (
          <Row key={index} cells={[<span className="value">{url}</span>, label, follows]} />
        ))}
      </Rows>
    </Section>
  );
}

export function FormCorrections({ posting, onDone }: { posting: PostingDetail; onDone: () => void }) {
  const { id, form_as_read: asRead, corrections, driver, career_site: site } = posting;
  const [edits, setEdits] = useState<Record<string, QuestionCorrection | null>>({});
  const [button, setButton] = useState(corrections.button ?? '');
  const isPage = driver === 'browser';
  async function save() {
    await correct(id, { questions: edits, ...(isPage && { button: button.trim() || null }) });
    onDone();
    return `Saved for every posting of ${site.label} with the same fields.`;
  }
  return (
    <Form
      scope="qa"
      submit="Save the corrections"
      run={save}
      onCancel={onDone}
      fields={['button', ...Object.keys(edits).map(labelFieldOf)]}
    >
      {(errors) => (
        <>
          {subjectsOf(asRead ?? []).map(({ question, follows }) => (
            <QuestionEditor
              key={question.question_id}
              question={question}
              follows={follows?.label}
              error={errors[labelFieldOf(question.question_id)]}
              isPage={isPage}
              correction={{ ...corrections.questions, ...edits }[question.question_id] ?? {}}
              onChange={(correction) => setEdits({ ...edits, [question.question_id]: correction })}
            />
          ))}
          {isPage && (
            <TextInput
              label="The button that sends the form"
              description="Its caption on the page. Leave it empty to let Syncline choose"
              value={button}
              error={errors.button}
              onChange={({ target }) => setButton(target.value)}
            />
          )}
          <AlsoChanged id={id} questionIds={Object.keys(edits)} />
        </>
      )}
    </Form>
  );
}

interface EditorProps {
  question: Question;
  follows?: string;
  error?: string;
  /** An API says itself what it takes and requires. */
  isPage: boolean;
  correction: QuestionCorrection;
  onChange: (correction: QuestionCorrection | null) => void;
}

function QuestionEditor({ question, follows, error, isPage, correction, onChange }: EditorProps) {
  const asRead = { ...question, dropped: false };
  const { label, question_type, unified_key, required, dropped } = { ...asRead, ...correction };
  function change(changes: QuestionCorrection): void {
    const differing = Object.entries({ ...correction, ...changes }).filter(
      ([name, value]) => value !== asRead[name as keyof QuestionCorrection],
    );
    onChange(differing.length > 0 ? Object.fromEntries(differing) : null);
  }
  return (
    <Stack className="panel" p="sm" gap="xs" role="group" aria-label={question.label}>
      <TextInput
        aria-label="Label"
        description={follows && `After "${follows}"`}
        error={error}
        value={label}
        disabled={dropped}
        onChange={({ target }) => change({ label: target.value })}
      />
      {label !== question.label && (
        <Text size="sm" c="dimmed">
          Read as: {question.label}
        </Text>
      )}
      <Group>
        <NativeSelect
          aria-label="Type"
          data={typesFor(question)}
          value={question_type}
          disabled={dropped || !isPage}
          onChange={({ target }) => change({ question_type: target.value as QuestionType })}
        />
        <NativeSelect
          aria-label="Unified key"
          data={[{ value: '', label: 'No key' }, ...questionKeySchema.options]}
          value={unified_key ?? ''}
          disabled={dropped}
          onChange={({ target }) =>
            change({ unified_key: questionKeySchema.safeParse(target.value).data ?? null })
          }
        />
        <Checkbox
          label="Required"
          checked={required}
          disabled={dropped || !isPage}
          onChange={({ target }) => change({ required: target.checked })}
        />
        <Checkbox
          label="Drop"
          checked={dropped}
          disabled={!isPage}
          onChange={({ target }) => change({ dropped: target.checked })}
        />
      </Group>
    </Stack>
  );
}

import { Input } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { Form } from '../form.js';
import { useWords } from '../messages/words.js';
import { newDraft, type Draft } from './draft.js';

export function FileForm({ onDraft, beside }: { onDraft: (draft: Draft) => void; beside?: ReactNode }) {
  const { t } = useWords();
  const [file, setFile] = useState<File>();
  return (
    <Form
      submit={t('upload.submit')}
      run={() => Promise.resolve(file && onDraft(newDraft({ file })))}
      beside={beside}
    >
      <Input.Wrapper id="file" label={t('upload.file')} description={t('upload.formats')}>
        <input
          id="file"
          type="file"
          aria-describedby="file-description"
          required
          onChange={({ target }) => setFile(target.files?.[0])}
        />
      </Input.Wrapper>
    </Form>
  );
}

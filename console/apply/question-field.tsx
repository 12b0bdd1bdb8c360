import {
  FileInput,
  MultiSelect,
  NativeSelect,
  NumberInput,
  Radio,
  Group,
  TextInput,
  Textarea,
} from '@mantine/core';
import type { Answer, FileAnswer, Question } from '../../core/forms/index.js';
import { toastError } from '../parts/toasts.js';

interface Props {
  question: Question;
  answer?: Answer;
  error?: string;
  onChange: (answer?: Answer) => void;
}

async function readFile(file: File): Promise<FileAnswer> {
  const url = await new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
    reader.readAsDataURL(file);
  });
  return {
    name: file.name,
    content_type: file.type || 'application/octet-stream',
    data: url.split(',')[1] ?? '',
  };
}

export function QuestionField({ question, answer, error, onChange }: Props) {
  const { label, description, required, question_type: type } = question;
  const common = { label, description, error, withAsterisk: required };
  const options = question.options?.map(({ id, label }) => ({ value: id, label })) ?? [];
  const text = typeof answer === 'string' ? answer : '';
  const onText = ({ target }: { target: { value: string } }) => onChange(target.value || undefined);

  switch (type) {
    case 'TEXT':
      return (
        <Textarea
          {...common}
          rows={text.includes('\n') ? 4 : 1}
          resize="vertical"
          value={text}
          onChange={onText}
        />
      );
    case 'DATE':
      return <TextInput {...common} type="date" value={text.slice(0, 10)} onChange={onText} />;
    case 'NUMBER':
      return (
        <NumberInput
          {...common}
          defaultValue={typeof answer === 'number' ? answer : ''}
          onChange={(value) => onChange(value === '' ? undefined : Number(value))}
        />
      );
    case 'BOOLEAN':
      return (
        <Radio.Group
          {...common}
          value={typeof answer === 'boolean' ? String(answer) : null}
          onChange={(value) => onChange(value === 'true')}
        >
          <Group my={4}>
            <Radio size="xs" value="true" label="Yes" />
            <Radio size="xs" value="false" label="No" />
          </Group>
        </Radio.Group>
      );
    case 'SINGLE_SELECT':
      return (
        <NativeSelect
          {...common}
          data={[{ value: '', label: '' }, ...options]}
          value={text}
          onChange={onText}
        />
      );
    case 'MULTI_SELECT':
      return (
        <MultiSelect
          {...common}
          searchable
          data={options}
          value={Array.isArray(answer) ? answer : []}
          onChange={onChange}
        />
      );
    case 'FILE':
      return (
        <FileInput
          {...common}
          clearable
          placeholder={(answer as FileAnswer | undefined)?.name ?? 'Choose a file'}
          onChange={(file) => (file ? void readFile(file).then(onChange, toastError) : onChange())}
        />
      );
  }
}

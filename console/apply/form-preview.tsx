import { Button, Group, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import {
  questionsOf,
  validateAnswers,
  visibleAnswers,
  visibleBlocks,
  type Answer,
  type Form,
  type QuestionAnswer,
} from '../../core/forms/index.js';
import { Notice } from '../parts/notice.js';
import { plural } from '../parts/words.js';
import { Blocks } from './blocks.js';

/** The form as a candidate would meet it, shown and checked by the rules that the API applies. Nothing is sent. */
export function FormPreview({ form }: { form: Form }) {
  const [answers, setAnswers] = useState<QuestionAnswer[]>([]);
  const [isChecked, setChecked] = useState(false);
  const visible = visibleBlocks(form, answers);
  const hidden = questionsOf(form).length - questionsOf(visible).length;
  const problems = isChecked ? validateAnswers(form, visibleAnswers(form, answers)) : [];

  function answer(question_id: string, given?: Answer): void {
    setAnswers((current) => {
      const others = current.filter((other) => other.question_id !== question_id);
      return given === undefined ? others : [...others, { question_id, answer: given }];
    });
  }
  return (
    <Stack className="panel" p="lg">
      <Blocks blocks={visible} answers={answers} problems={problems} onAnswer={answer} />
      {isChecked && (
        <Notice
          tone={problems.length > 0 ? 'bad' : 'good'}
          reason={
            problems.length > 0
              ? `The API would refuse ${plural(problems.length, 'answer')}.`
              : 'The API would accept these answers.'
          }
        />
      )}
      <Group>
        <Button onClick={() => setChecked(true)}>Check the answers</Button>
        <Text c="dimmed" size="sm">
          Nothing is sent.{hidden > 0 && ` Other answers would show ${plural(hidden, 'more question')}.`}
        </Text>
      </Group>
    </Stack>
  );
}

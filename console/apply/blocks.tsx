import { Fieldset, Stack, Text } from '@mantine/core';
import type { Answer, AnswerProblem, Form, QuestionAnswer } from '../../core/forms/index.js';
import { QuestionField } from './question-field.js';

interface BlocksProps {
  blocks: Form;
  answers: QuestionAnswer[];
  problems: Pick<AnswerProblem, 'question_id' | 'message'>[];
  onAnswer: (questionId: string, answer?: Answer) => void;
}

export function Blocks({ blocks, ...state }: BlocksProps) {
  return blocks.map((block, index) => {
    if (block.block_type === 'SECTION')
      return (
        <Fieldset key={`${block.label} ${index}`} legend={block.label}>
          <Stack>
            <Blocks blocks={block.children} {...state} />
          </Stack>
        </Fieldset>
      );
    if (block.block_type === 'INFORMATION')
      return (
        <Text key={index} c="dimmed" size="sm" className="value">
          {block.text}
        </Text>
      );
    const isAbout = ({ question_id }: { question_id: string }) => question_id === block.question_id;
    return (
      <div key={block.question_id}>
        <span className="quiet mono question-key">
          {[block.unified_key, block.category].filter(Boolean).join(' · ')}
        </span>
        <QuestionField
          question={block}
          answer={state.answers.find(isAbout)?.answer}
          error={state.problems.find(isAbout)?.message.replace(` (${block.question_id})`, '')}
          onChange={(answer) => state.onAnswer(block.question_id, answer)}
        />
      </div>
    );
  });
}

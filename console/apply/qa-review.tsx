import { Anchor, Box, Group, SimpleGrid, Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { QaCase } from '../../core/apply/application.js';
import type { PostingDetail } from '../../core/apply/posting.js';
import {
  isFile,
  questionsOf,
  visibleBlocks,
  type Answer,
  type QuestionAnswer,
} from '../../core/forms/index.js';
import { useApi } from '../api/queries.js';
import { path, request, withQuery } from '../api/request.js';
import { OutsideLink, Section } from '../parts/layout.js';
import { Empty, Loaded } from '../parts/loaded.js';
import { Notice } from '../parts/notice.js';
import { Due } from '../parts/time.js';
import { useSession } from '../shell/session.js';
import { Blocks } from './blocks.js';
import { QaDecisions } from './qa-decisions.js';
import { CAUSES } from './state.js';

/** Each read decrypts the candidate's files, so it is made again only when the application or its posting changes. */
export function QaReview({ id, postingId, turn }: { id: string; postingId: string; turn: number }) {
  const { data: posting, isPending } = useApi<PostingDetail>(path`/v1/ai-apply/postings/${postingId}`);
  const query = useQuery({
    queryKey: ['api', 'qa', id, turn, posting?.revision, posting?.availability],
    enabled: !isPending,
    queryFn: () => request<QaCase>('GET', path`/v1/ai-apply/qa/${id}`),
    placeholderData: (previous) => (previous?.id === id ? previous : undefined),
    staleTime: 'static',
    gcTime: 0,
  });
  return <Loaded query={query}>{(item) => <Review key={item.entered_at} item={item} />}</Loaded>;
}

function Review({ item }: { item: QaCase }) {
  const { read_only } = useSession();
  const [edits, setEdits] = useState(new Map<string, Answer | null>());
  const isUnedited = ({ question_id }: { question_id: string }) => !edits.has(question_id);
  const edited = [...edits].map(([question_id, answer]) => ({ question_id, answer }));
  // A stored file comes as its name alone, which is all that is shown of it.
  const answers = [...item.screening_question_answers.filter(isUnedited), ...edited].filter(
    ({ answer }) => answer !== null,
  ) as QuestionAnswer[];
  const blocks = visibleBlocks(item.application_form, answers);
  const shown = new Set(questionsOf(blocks).map(({ question_id }) => question_id));
  const corrections = edited.filter(({ question_id }) => shown.has(question_id));

  return (
    <>
      <Notice
        tone={item.outcome_unknown ? 'bad' : 'warn'}
        reason={item.reason}
        remedy={CAUSES[item.cause].remedy}
      />
      <Group gap="xs">
        <QaDecisions item={item} corrections={corrections} />
        <Box ml="auto">
          Fails, unless someone acts,{' '}
          <strong>
            <Due at={item.deadline} />
          </strong>
        </Box>
      </Group>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Section title="Answers">
          <Stack
            renderRoot={(props) => <fieldset {...props} disabled={read_only} />}
            className="panel"
            m={0}
            miw={0}
            p="md"
          >
            <Blocks
              blocks={blocks}
              answers={answers}
              problems={item.problems.filter(isUnedited)}
              onAnswer={(questionId, answer) =>
                setEdits((current) => new Map(current).set(questionId, answer ?? null))
              }
            />
          </Stack>
        </Section>
        <Evidence {...item} />
      </SimpleGrid>
    </>
  );
}

function Evidence({
  id,
  posting_url,
  has_screenshot,
  entered_at,
  screening_question_answers: answers,
}: QaCase) {
  // The time keeps a browser from showing an earlier attempt's picture.
  const screenshot = path`/v1/ai-apply/qa/${id}/screenshot?at=${entered_at}`;
  return (
    <Section title="Evidence" actions={<OutsideLink url={posting_url}>Employer's page</OutsideLink>}>
      {has_screenshot ? (
        <a className="panel evidence" href={screenshot} target="_blank">
          <img src={screenshot} alt="The employer's page, as the attempt left it" />
        </a>
      ) : (
        <Empty title="No screenshot" hint="The attempt used an API, or had no page to show." />
      )}
      {answers.map(
        ({ question_id, answer }) =>
          isFile(answer) && (
            <Anchor
              key={question_id}
              href={withQuery(path`/v1/ai-apply/qa/${id}/file`, { question_id })}
              download
            >
              Download {answer.name}
            </Anchor>
          ),
      )}
    </Section>
  );
}

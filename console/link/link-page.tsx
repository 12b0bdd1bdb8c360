import './link.css';
import { Group, Stack, Text } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { useEffect } from 'react';
import type { ClosedView } from '../../server/connect-links/view.js';
import { isOpen, noticeOf, useLinkState } from './api.js';
import { tellMaker } from './finish.js';
import { OfflineContext, Trouble } from './form.js';
import { languageOf, useWords, WordsContext, wordsIn } from './messages/words.js';
import { OpenLink } from './open-link.js';
import { Step } from './step.js';

/** The page at which a customer's admin connects their own system. It shows the state that the server gives. */
export function LinkPage() {
  const { data: view, error } = useLinkState();
  const words = wordsIn(languageOf([view?.language, ...navigator.languages]), view?.product_name);
  useDocumentTitle(words.t(view?.product_name ? 'title.product' : 'title'));
  useEffect(() => void (document.documentElement.lang = words.language), [words.language]);
  const notice = noticeOf(error);
  return (
    <WordsContext value={words}>
      <Stack component="main" className="column link-page" gap="lg" data-state={view?.state}>
        {view && (
          <Group component="header" gap="sm">
            {view.logo_url && <img src={view.logo_url} alt="" height={32} />}
            <Text fw={600}>{view.product_name}</Text>
            <Text c="dimmed" ml="auto">
              {isOpen(view) && view.organization}
            </Text>
          </Group>
        )}
        {!view && <Step title={words.t('title')} about={error ? undefined : words.t('working')} />}
        <Trouble notice={notice} />
        <OfflineContext value={notice?.code === 'offline'}>
          {view && (isOpen(view) ? <OpenLink view={view} /> : <ClosedLink view={view} />)}
        </OfflineContext>
      </Stack>
    </WordsContext>
  );
}

function ClosedLink({ view: { state, isSetupOnly } }: { view: ClosedView }) {
  const { t } = useWords();
  useEffect(() => {
    if (state === 'finished') tellMaker();
  }, [state]);
  const name = state === 'finished' && isSetupOnly ? 'saved' : state;
  return <Step title={t(`closed.${name}`)} about={t(`closed.${name}.about`)} />;
}

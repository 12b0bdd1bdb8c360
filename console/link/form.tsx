import { Button, Group, Stack, type ButtonProps } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { createContext, useContext, type ReactNode } from 'react';
import { noticeOf, refreshLink, type PageNotice } from './api.js';
import { useWords } from './messages/words.js';

/** Set while the top of the page says that there is no connection, so that nothing else repeats it. */
export const OfflineContext = createContext(false);
/** The name of the visitor's system, for notices about it. */
export const SystemContext = createContext('');

export function useSentence(): (notice: PageNotice) => string {
  const { t, field, data, input, list } = useWords();
  const system = useContext(SystemContext);
  return ({ code, values = {} }) =>
    t(`notice.${code}`, {
      ...values,
      system,
      field: field(String(values.field)),
      input: input(String(values.input)),
      lists: [values.lists ?? []].flat().map((name) => data(String(name))),
      sheets: list([values.sheets ?? []].flat().map(String), 'disjunction'),
    });
}

export function Trouble({ notice }: { notice?: PageNotice | null }) {
  const sentence = useSentence();
  const isOffline = useContext(OfflineContext);
  if (!notice || (isOffline && notice.code === 'offline')) return null;
  return (
    <div className="notice" data-tone="bad" role="alert">
      {sentence(notice)}
    </div>
  );
}

export function Press(props: ButtonProps & { onClick: () => void }) {
  return <Button size="sm" {...props} />;
}

interface FormProps {
  submit: string;
  run: () => Promise<unknown>;
  isDisabled?: boolean;
  isSecondary?: boolean;
  /** Further buttons. */
  beside?: ReactNode;
  children?: ReactNode;
}

/** It stays busy until the link's state has been read again, and claims nothing itself. */
export function Form({ submit, run, isDisabled, isSecondary, beside, children }: FormProps) {
  const { t } = useWords();
  const { mutate, isPending, error } = useMutation({ mutationFn: run, onSettled: refreshLink });
  const isOff = isPending || isDisabled === true;
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (!isOff) mutate();
      }}
    >
      <Stack gap="sm">
        {children}
        <Trouble notice={noticeOf(error)} />
        <Group gap="sm">
          {/* A button that is disabled outright would lose the keyboard's focus. */}
          <Button
            type="submit"
            size="sm"
            variant={isSecondary ? 'default' : 'filled'}
            aria-disabled={isOff}
            data-disabled={isOff || undefined}
          >
            {submit}
          </Button>
          {beside}
          <span role="status" className="quiet">
            {isPending && t('working')}
          </span>
        </Group>
      </Stack>
    </form>
  );
}

/** For a screen's own request: a word while it waits, or what went wrong and a way to try again. */
export function Waiting({
  query,
}: {
  query: { error: Error | null; isFetching: boolean; refetch: () => unknown };
}) {
  const { t } = useWords();
  if (!query.error || query.isFetching) return <div role="status">{t('working')}</div>;
  return (
    <>
      <Trouble notice={noticeOf(query.error)} />
      <Group>
        <Press onClick={() => void query.refetch()}>{t('retry')}</Press>
      </Group>
    </>
  );
}

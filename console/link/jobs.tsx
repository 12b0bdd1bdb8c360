import { Group, Stack, Switch, Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { Notice } from '../../core/link-states.js';
import type { JobChoice } from '../../server/connect-links/jobs.js';
import { ask, ONCE, refreshLink } from './api.js';
import { Form, Press, Trouble, Waiting } from './form.js';
import { useWords } from './messages/words.js';
import { usePlace } from './place.js';
import { Step } from './step.js';

const AT_ONCE = 50;

export function Jobs({ notice, takesFile }: { notice?: Notice | null; takesFile: boolean }) {
  const { t } = useWords();
  const { go } = usePlace();
  const query = useQuery({
    queryKey: ['link jobs'],
    queryFn: () => ask<JobChoice>('GET', '/jobs'),
    ...ONCE,
    retry: 2,
  });
  const beside = takesFile && <Press onClick={() => go({ step: 'upload' })}>{t('upload.another')}</Press>;
  return (
    <Step title={t('jobs')} about={t('jobs.about')}>
      <Trouble notice={notice} />
      {query.data ? <JobsForm {...query.data} beside={beside} /> : <Waiting query={query} />}
    </Step>
  );
}

function JobsForm({ jobs, beside, ...given }: JobChoice & { beside: ReactNode }) {
  const { t, word, language } = useWords();
  const { go } = usePlace();
  const [byDefault, setByDefault] = useState(given.byDefault);
  const [chosen, choose] = useState<Record<string, boolean>>({});
  const [search, setSearch] = useState('');
  const [limit, setLimit] = useState(AT_ONCE);
  const isOn = (job: JobChoice['jobs'][number]) =>
    chosen[job.id] ?? job.choice ?? (job.isPublic && byDefault);
  const order = new Intl.Collator(language, { numeric: true });
  const found = jobs
    .filter(({ name, job_code }) =>
      [name, job_code].join(' ').toLowerCase().includes(search.trim().toLowerCase()),
    )
    .sort((a, b) => order.compare(a.name ?? '', b.name ?? '') || order.compare(a.id, b.id));
  async function save() {
    await ask('PUT', '/jobs', { default: byDefault, jobs: chosen });
    await refreshLink();
    go({}, { replace: true });
  }
  return (
    <>
      <TextInput
        type="search"
        label={t('jobs.search')}
        value={search}
        onChange={({ target }) => setSearch(target.value)}
      />
      <Form submit={t('save')} run={save} beside={beside}>
        <Switch
          size="md"
          label={t('jobs.default')}
          checked={byDefault}
          onChange={({ target }) => setByDefault(target.checked)}
        />
        <Stack className="panel" px="md" py="xs" gap={0} role="group" aria-label={t('data.jobs')}>
          {found.length === 0 && <Text>{t('jobs.none')}</Text>}
          {found.slice(0, limit).map((job) => (
            <Switch
              key={job.id}
              size="md"
              label={job.name ?? job.job_code ?? t('jobs.unnamed')}
              description={[job.job_code, job.location, job.status && word(job.status)]
                .filter(Boolean)
                .join(' · ')}
              checked={isOn(job)}
              onChange={({ target }) => choose({ ...chosen, [job.id]: target.checked })}
            />
          ))}
        </Stack>
        {found.length > limit && (
          <Group>
            <Press onClick={() => setLimit(limit + AT_ONCE)}>{t('jobs.more')}</Press>
          </Group>
        )}
        <Text role="status" fw={600}>
          {t('jobs.count', { chosen: jobs.filter(isOn).length, all: jobs.length })}
        </Text>
      </Form>
    </>
  );
}

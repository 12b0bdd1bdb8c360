import { SimpleGrid } from '@mantine/core';
import type { LinkView } from '../../server/connect-links/view.js';
import { useWords } from './messages/words.js';
import { usePlace } from './place.js';
import { Step } from './step.js';

export function Choices({ view }: { view: LinkView }) {
  const { t, guide } = useWords();
  const { go } = usePlace();
  return (
    <Step title={t('choose')} about={t('choose.about')}>
      <SimpleGrid cols={{ base: 1, xs: 2 }} spacing={10}>
        {view.choices.map(({ provider, title, method, list }) => (
          <button
            key={provider}
            type="button"
            className="panel tile"
            onClick={() => go({ system: provider })}
          >
            {method === 'file' ? t(list === 'ats_jobs' ? 'choose.jobs' : 'choose.staff') : guide(title)}
          </button>
        ))}
      </SimpleGrid>
    </Step>
  );
}

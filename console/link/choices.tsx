import { SimpleGrid } from '@mantine/core';
import type { LinkView } from '../../server/connect-links/view.js';
import { Step } from './step.js';

export function Choices({ view, onChoose }: { view: LinkView; onChoose: (provider: string) => void }) {
  if (view.choices.length === 0)
    return <Step title="There is nothing to enter here" about="Ask whoever sent this link for help." />;
  return (
    <Step
      title="Which system do you use?"
      about={`You connect it to ${view.product_name ?? 'us'} in the next step.`}
    >
      <SimpleGrid cols={{ base: 1, xs: 2 }} spacing={10}>
        {view.choices.map(({ provider, title }) => (
          <button key={provider} type="button" className="panel tile" onClick={() => onChoose(provider)}>
            {title}
          </button>
        ))}
      </SimpleGrid>
    </Step>
  );
}

import { Stack } from '@mantine/core';
import type { Receipt } from '../../core/apply/application.js';
import { path } from '../api/request.js';
import { Facts, Section } from '../parts/layout.js';
import { useMayAsk } from '../shell/session.js';

export function ReceiptSection({
  id,
  receipt: { evidence, proof, has_screenshot },
}: {
  id: string;
  receipt: Receipt;
}) {
  const screenshot = path`/v1/ai-apply/applications/${id}/screenshot`;
  const maySee = useMayAsk('qa');
  return (
    <Section title="Receipt">
      <Stack>
        <Facts
          facts={{
            Evidence: evidence,
            'Seen to go out': proof?.matched.join(', ') || null,
            'Held by the form, and not comparable': proof?.unconfirmed.join(', ') || null,
            'Left at the default that the form showed': proof?.defaults?.join(', '),
            "The page's own fields": proof?.other_fields?.join(', '),
            Screenshot:
              has_screenshot && !maySee ? 'It shows the answers, so it needs a key with the scope qa.' : null,
          }}
        />
        {has_screenshot && maySee && (
          <a className="panel evidence" href={screenshot} target="_blank">
            <img src={screenshot} alt="The employer's confirmation" />
          </a>
        )}
      </Stack>
    </Section>
  );
}

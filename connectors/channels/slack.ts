import { describeEvent } from '../../core/describe-event.js';
import type { SendResult } from '../../core/endpoints/attempts.js';
import { postJson, type ChannelContext, type Message } from './channel.js';

const SECTION_LIMIT = 3000;

/** Slack reads `<!channel>` and `<url|label>` even in plain text, unless these three are escaped. */
function escape(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

function section(text: string) {
  const escaped = escape(text);
  const cut =
    escaped.length > SECTION_LIMIT
      ? `${escaped.slice(0, SECTION_LIMIT - 1).replace(/&\w*$|\p{Surrogate}$/u, '')}…`
      : escaped;
  return { type: 'section', text: { type: 'plain_text', text: cut, emoji: false } };
}

export function sendToSlack(
  context: ChannelContext,
  { url }: { url: string },
  { event }: Message,
): Promise<SendResult> {
  const { title, body } = describeEvent(event);
  const blocks = [title, body].filter(Boolean).map(section);
  return postJson(context, {
    url,
    body: JSON.stringify({ text: escape(title), mrkdwn: false, unfurl_links: false, blocks }),
  });
}

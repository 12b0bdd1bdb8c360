import { createTransport } from 'nodemailer';
import { describeEvent } from '../../core/describe-event.js';
import type { SendResult } from '../../core/endpoints/attempts.js';
import type { EndpointSettings } from '../../core/endpoints/endpoint.js';
import { InputError, messageOf } from '../../core/errors.js';
import type { Environment } from '../engine/provider.js';
import { SEND_TIMEOUT_MS, type ChannelContext, type Message } from './channel.js';

type EmailSettings = Extract<EndpointSettings, { type: 'email' }>;

export function mailServerOf(settings: EmailSettings, environment: Environment): { url: URL; from: string } {
  const url = URL.parse(settings.smtp_url ?? environment.SYNCLINE_SMTP_URL ?? '');
  const from = settings.from ?? environment.SYNCLINE_SMTP_FROM;
  if (!url || !/^smtps?:$/.test(url.protocol))
    throw new InputError(
      'smtp_url: Give it here or as SYNCLINE_SMTP_URL, such as smtp://user:password@host:587.',
    );
  if (!from) throw new InputError("from: Give the sender's address here or as SYNCLINE_SMTP_FROM.");
  return { url, from };
}

/** Plain text only, so that nothing in a record can become markup. */
export async function sendEmail(
  context: ChannelContext,
  settings: EmailSettings,
  { event }: Message,
): Promise<SendResult> {
  try {
    const { url, from } = mailServerOf(settings, context.environment);
    const secure = url.protocol === 'smtps:';
    const connection = await context.http.guard.connect(
      url.hostname,
      Number(url.port) || (secure ? 465 : 587),
    );
    const { title, body } = describeEvent(event);
    const transport = createTransport({
      connection,
      host: url.hostname,
      secure,
      auth: url.username
        ? { user: decodeURIComponent(url.username), pass: decodeURIComponent(url.password) }
        : undefined,
      greetingTimeout: SEND_TIMEOUT_MS,
      socketTimeout: SEND_TIMEOUT_MS,
    });
    await transport
      // The Message-ID lets mail clients drop a repeat.
      .sendMail({
        from,
        to: settings.recipients,
        subject: title,
        text: `${title}\n\n${body}\n`,
        messageId: `<${event.id}@syncline>`,
      })
      .finally(() => connection.destroySoon());
    return { outcome: 'delivered', status: 250, error: null };
  } catch (error) {
    const { responseCode = null, command } = error as { responseCode?: number; command?: string };
    const isAboutMessage = command === 'DATA' && Number(responseCode) >= 500;
    return {
      outcome: isAboutMessage ? 'rejected' : 'unavailable',
      status: responseCode,
      error: `The mail was not sent: ${messageOf(error).slice(0, 300)}`,
    };
  }
}

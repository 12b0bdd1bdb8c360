import { createTransport } from 'nodemailer';
import { describeEvent } from '../../core/describe-event.js';
import type { SendResult } from '../../core/endpoints/attempts.js';
import type { EndpointSettings } from '../../core/endpoints/endpoint.js';
import { InputError } from '../../core/errors.js';
import type { Environment } from '../engine/provider.js';
import { explainFailure } from '../http/certificates.js';
import { isLoopback } from '../http/hosts.js';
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

/** Else whoever strips STARTTLS from the server's greeting reads the password. */
function requiresTls({ password, hostname, searchParams }: URL): boolean {
  const asked = searchParams.get('requireTLS');
  return asked === null ? password !== '' && !isLoopback(hostname) : asked !== 'false';
}

const NO_STARTTLS =
  'The server offers no STARTTLS. Use smtps://, or add ?requireTLS=false to the URL to send the password and the mail in plain text.';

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
      requireTLS: requiresTls(url),
      auth: url.username
        ? { user: decodeURIComponent(url.username), pass: decodeURIComponent(url.password) }
        : undefined,
      greetingTimeout: SEND_TIMEOUT_MS,
      socketTimeout: SEND_TIMEOUT_MS,
    });
    const { rejectedErrors = [] } = await transport
      // The Message-ID lets mail clients drop a repeat.
      .sendMail({
        from,
        to: settings.recipients,
        subject: title,
        text: `${title}\n\n${body}\n`,
        messageId: `<${event.id}@syncline>`,
      })
      .finally(() => connection.destroySoon());
    // Another try would reach the others twice. With an error, the event is set aside and can be replayed.
    const refusals = rejectedErrors.map(({ recipient, responseCode }) => `${recipient} (${responseCode})`);
    const error = `The mail server refused ${refusals.join(', ')}. The other recipients got the mail. Correct \`recipients\`.`;
    return { outcome: 'delivered', status: 250, error: refusals.length > 0 ? error : null };
  } catch (error) {
    const { responseCode = null, command } = error as { responseCode?: number; command?: string };
    const isAboutMessage = command === 'DATA' && Number(responseCode) >= 500;
    return {
      outcome: isAboutMessage ? 'rejected' : 'unavailable',
      status: responseCode,
      error: `The mail was not sent: ${command === 'STARTTLS' ? NO_STARTTLS : explainFailure(error).slice(0, 300)}`,
    };
  }
}

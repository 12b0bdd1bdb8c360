/** The answers by which form systems say that they have stored a submission, whatever their page goes on to show. */
import { z } from 'zod';
import type { Exchange } from './visit.js';

const SYSTEMS = [
  { name: 'Odoo', url: /\/website[/_]form\/hr\.applicant\b/, success: z.object({ id: z.int().positive() }) },
  {
    name: 'Contact Form 7',
    url: /\/contact-form-7\/v1\/contact-forms\/\d+\/feedback\b/,
    // Its demo mode says the same and sends nothing.
    success: z.object({ status: z.literal('mail_sent'), demo_mode: z.literal(false).optional() }),
  },
];

export const isKnownSystem = (url: string): boolean => SYSTEMS.some((system) => system.url.test(url));

/** The evidence, if the last request that may hold the application got such an answer. */
export async function systemAnswerTo(carrier: Exchange | undefined): Promise<string | undefined> {
  const system = SYSTEMS.find(({ url }) => carrier?.status === 200 && url.test(carrier.request.url()));
  const isSuccess = system?.success.safeParse(await carrier?.json).success;
  return isSuccess ? `${system?.name} answered that it took the application.` : undefined;
}

/** The answers by which form systems say that they have stored a submission, whatever their page goes on to show. */
import type { Response } from 'playwright-core';
import { z } from 'zod';

const SYSTEMS = [
  { name: 'Odoo', url: /\/website[/_]form\/hr\.applicant\b/, success: z.object({ id: z.int().positive() }) },
  {
    name: 'Contact Form 7',
    url: /\/contact-form-7\/v1\/contact-forms\/\d+\/feedback\b/,
    // Its demo mode says the same and sends nothing.
    success: z.object({ status: z.literal('mail_sent'), demo_mode: z.literal(false).optional() }),
  },
];

/** The evidence, if this is such an answer. Call it at once, since the page may move on. */
export async function successIn(response: Response): Promise<string | undefined> {
  const system = SYSTEMS.find(({ url }) => response.status() === 200 && url.test(response.url()));
  const isSuccess = system?.success.safeParse(await response.json().catch(() => undefined)).success;
  return isSuccess ? `${system.name} answered that it took the application.` : undefined;
}

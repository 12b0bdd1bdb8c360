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

/** How APIs say no with HTTP 200. */
const refusalSchema = z.union([
  z.object({ success: z.literal([false, 0]) }),
  z.object({ ok: z.literal(false) }),
  z.object({ status: z.string().regex(/error|fail|spam/i) }),
  z.object({ error: z.union([z.literal(true), z.string().min(1), z.object({ message: z.string() })]) }),
  z.object({ errors: z.array(z.unknown()).min(1) }),
]);

export interface SystemAnswer {
  /** If it is a known system's success. */
  evidence?: string;
  isRefusal: boolean;
}

/** Call it at once, since the page may move on. */
export async function readAnswer(response: Response): Promise<SystemAnswer | undefined> {
  const system = SYSTEMS.find(({ url }) => url.test(response.url()));
  const isJson =
    /json/.test(response.headers()['content-type'] ?? '') && response.request().method() !== 'GET';
  if (!response.ok() || !(system ?? isJson)) return undefined;
  const body: unknown = await response.json().catch(() => undefined);
  const evidence = system?.success.safeParse(body).success
    ? `${system.name} answered that it took the application.`
    : undefined;
  return { evidence, isRefusal: refusalSchema.safeParse(body).success };
}

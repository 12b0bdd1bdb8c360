import { z } from 'zod';

interface Handling {
  /** For Temporal's UI. A problem's own `reason` may quote the provider, so it stays out of histories. */
  cause: string;
  /** Only a person can mend it. */
  needsAttention?: true;
  /** No run is scheduled to try again. */
  noRetry?: true;
  /** No timer starts a run at all. */
  haltsTimers?: true;
  /** It would hit every model alike, so the run ends here. */
  endsRun?: true;
  /** Likely to pass: the page is tried again at once, and a later run resumes at it. */
  isTransient?: true;
}

const HANDLING = {
  unreachable: { cause: 'The provider cannot be reached', isTransient: true, endsRun: true },
  unavailable: { cause: 'The provider is failing', isTransient: true },
  bad_response: { cause: "The provider's answer cannot be read", isTransient: true },
  bad_paging: { cause: "The provider's paging is faulty" },
  stale_cursor: { cause: "The provider's cursor has expired" },
  not_ready: { cause: "The provider's own first sync is not done", endsRun: true },
  setup: { cause: 'The setup is incomplete or wrong', needsAttention: true, endsRun: true },
  credentials: {
    cause: 'The provider refuses the credentials',
    needsAttention: true,
    endsRun: true,
    noRetry: true,
    haltsTimers: true,
  },
  rejected: { cause: 'The provider refuses the request', needsAttention: true, noRetry: true },
  disconnected: { cause: 'The provider has deleted the connection', needsAttention: true, haltsTimers: true },
  removals_held: { cause: 'Removals wait for confirmation', needsAttention: true },
  stalled: { cause: 'A sync is overdue and makes no progress' },
  rate_limited: { cause: "The provider's rate limit lets nothing through" },
  interrupted: { cause: 'The sync was interrupted' },
  internal: { cause: 'Syncline failed unexpectedly' },
} satisfies Record<string, Handling>;

export type ProblemKind = keyof typeof HANDLING;

export const problemSchema = z.object({
  kind: z.enum(Object.keys(HANDLING) as ProblemKind[]),
  reason: z.string(),
  action: z.string().describe('What a person can do about it'),
  model: z.string().optional(),
  code: z.string().optional().describe("Kombo's error code, where one applies"),
});
export type Problem = z.infer<typeof problemSchema>;

export function handlingOf({ kind }: Pick<Problem, 'kind'>): Handling {
  return HANDLING[kind];
}

/** The problem to show first: one that needs a person goes before one that retries by itself. */
export function worstProblem(problems: readonly (Problem | null | undefined)[]): Problem | null {
  const present = problems.filter((problem) => problem != null);
  return present.find((problem) => handlingOf(problem).needsAttention) ?? present[0] ?? null;
}

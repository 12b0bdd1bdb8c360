import { z } from 'zod';

interface Handling {
  /** Only a person can mend it. */
  needsAttention?: true;
  /** No run is scheduled to try again. */
  noRetry?: true;
  /** No timer starts a run at all. */
  haltsTimers?: true;
  /** It would hit every model alike, so the run ends here. */
  endsRun?: true;
  /** Likely to pass: the page is tried again at once, and a later run resumes at it. */
  passing?: true;
}

const HANDLING = {
  unreachable: { passing: true, endsRun: true },
  unavailable: { passing: true },
  bad_response: { passing: true },
  bad_paging: {},
  stale_cursor: {},
  not_ready: { endsRun: true },
  setup: { needsAttention: true, endsRun: true },
  credentials: { needsAttention: true, endsRun: true, noRetry: true, haltsTimers: true },
  rejected: { needsAttention: true, noRetry: true },
  disconnected: { needsAttention: true, haltsTimers: true },
  removals_held: { needsAttention: true },
  stalled: {},
  interrupted: {},
  internal: {},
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

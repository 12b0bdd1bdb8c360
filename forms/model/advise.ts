/** Lets a language model look over what the browser has read. */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { explainFailure } from '../../connectors/http/certificates.js';
import type { HttpClient } from '../../connectors/http/client.js';
import { recipeSchema } from '../browser/match.js';
import type { ParsedForm, ParseOptions } from '../driver.js';
import { askModel, type FormModel } from './ask.js';
import { applyProposals, proposalSchema } from './proposals.js';
import { subjectsIn } from './subjects.js';

/** Kept in the recipe. */
const adviceSchema = z.object({
  /** Of the model's name and the form that it saw. */
  digest: z.string(),
  proposals: z.array(proposalSchema),
  failure: z.string().optional(),
});
type Advice = z.output<typeof adviceSchema>;

export const adviceIn = (recipe: unknown): Advice | undefined =>
  z.object({ advice: adviceSchema }).safeParse(recipe).data?.advice;

/**
 * The model is asked once about each form, and its answer or its silence then stands. Otherwise a model that
 * wavers, or is down for a day, would give an unchanged posting a new revision.
 */
export async function advise<Parsed extends ParsedForm>(
  http: HttpClient,
  model: FormModel,
  parsed: Parsed,
  { signal, lastRecipe, corrections }: ParseOptions = {},
): Promise<Parsed> {
  const digest = createHash('sha256')
    .update(JSON.stringify([model.name, parsed.form]))
    .digest('hex');

  async function ask(): Promise<Advice> {
    try {
      return { digest, proposals: await askModel(http, model, subjectsIn(parsed.form), signal) };
    } catch (error) {
      signal?.throwIfAborted();
      return { digest, proposals: [], failure: explainFailure(error) };
    }
  }

  const known = adviceIn(lastRecipe);
  const advice = known?.digest === digest ? known : await ask();
  const { form, labels, doubts } = applyProposals(parsed.form, advice.proposals, corrections);
  if (advice.failure)
    doubts.push('The language model gave no usable answer, so only the rules read this form.');
  // It can add to the rules' doubts, and never silence one.
  const all = [...(parsed.doubts ?? []), ...doubts];
  return {
    ...parsed,
    form,
    recipe: { ...recipeSchema.parse(parsed.recipe), labels, advice },
    ...(all.length > 0 && { doubts: all }),
  };
}

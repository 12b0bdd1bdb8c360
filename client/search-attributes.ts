import type { Client, Connection } from '@temporalio/client';
import { InputError } from '../core/errors.js';
import { SEARCH_ATTRIBUTES } from '../workflows/messages/search-attributes.js';
import { causeOf } from './temporal.js';

const KEYWORD = 2;

/** Asks by a query, because Temporal Cloud does not serve the operator API. */
export async function missingSearchAttributes(temporal: Client): Promise<string[]> {
  const names = Object.values(SEARCH_ATTRIBUTES).map(({ name }) => name);
  const queries = await Promise.allSettled(names.map((name) => temporal.workflow.count(`${name} = ''`)));
  return names.filter((_, index) => queries[index]?.status === 'rejected');
}

export async function ensureSearchAttributes(temporal: Client): Promise<void> {
  const { namespace } = temporal.options;
  const missing = await missingSearchAttributes(temporal);
  if (missing.length === 0) return;
  try {
    const searchAttributes = Object.fromEntries(missing.map((name) => [name, KEYWORD]));
    await (temporal.connection as Connection).operatorService.addSearchAttributes({
      namespace,
      searchAttributes,
    });
  } catch (error) {
    // Another worker may have been quicker.
    if ((await missingSearchAttributes(temporal)).length === 0) return;
    throw new InputError(
      `Cannot add search attributes: ${causeOf(error)}. ` +
        `Add ${missing.join(', ')} to the namespace "${namespace}" as type Keyword. On Temporal Cloud, use its UI or tcld.`,
    );
  }
}

import type { ProviderDescription } from '../../server/routes/providers.js';
import { useApi, type List } from '../api/queries.js';

export const useProviders = () => useApi<List<ProviderDescription>>('/v1/providers', {}, { live: false });

export const useProvider = (name?: string) =>
  useProviders().data?.results.find((provider) => provider.name === name);

/** A definition's title is made for the middle of a sentence, as in "The feed did not answer". */
export const headingOf = ({ title }: ProviderDescription) =>
  title.replace(/^The (.)/, (_, initial: string) => initial.toUpperCase());

/** A provider whose models are the unified lists serves every kind of tool, so there the choice of models tells. */
export function syncsJobs(provider: ProviderDescription, models: string[]): boolean {
  return (provider.models.includes('ats_jobs') ? models : provider.unified_lists).includes('ats_jobs');
}

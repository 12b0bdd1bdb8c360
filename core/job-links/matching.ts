import { fold } from '../forms/words.js';
import { linkedTo, obstacleTo, type JobSummary, type LinkState, type OwnJob } from './link.js';

const TRACKING = /^(utm_.*|gh_src|lever-(source|origin).*|source|src|ref|gclid|fbclid)$/i;
const LEAST_SCORE = 0.35;
const MOST_SUGGESTIONS = 5;

/** Multiposters add tracking parameters, and link to the form in place of the post. */
function pageOf(text: string): string {
  const url = URL.parse(text.includes('://') ? text : `https://${text}`);
  if (!url) return text;
  const query = [...url.searchParams].filter(([name]) => !TRACKING.test(name)).sort();
  const path = url.pathname.replace(/(\/(apply|application))?\/*$/, '');
  // A fragment that is a route names the job.
  const route = /^#!?\//.test(url.hash) ? url.hash : '';
  return JSON.stringify([url.host.replace(/^(www\.|job-(?=boards\.))/, ''), path, query, route]);
}

/** Greenhouse has the post's id in each of its many URL forms. */
function postIdIn(text: string): string | undefined {
  return /[?&]gh_jid=(\d+)|greenhouse\.io\/(?:[^/]+\/jobs\/|embed\/job_app\?.*\btoken=)(\d+)/
    .exec(text)
    ?.slice(1)
    .find(Boolean);
}

function isSamePost(url: string, { post_urls, post_ids, remote_id }: JobSummary): boolean {
  const id = postIdIn(url);
  if (id) return [remote_id, ...post_ids, ...post_urls.map(postIdIn)].includes(id);
  return post_urls.map(pageOf).includes(pageOf(url));
}

/** From the most trusted to the least. */
const IDENTIFIERS = [
  ['remote_id', (id: string, job: JobSummary) => job.remote_id === id || job.post_ids.includes(id)],
  ['post_url', isSamePost],
  ['job_code', (code: string, job: JobSummary) => job.job_code?.trim().toLowerCase() === code.toLowerCase()],
] as const;

function identified(own: OwnJob, jobs: readonly JobSummary[]) {
  return IDENTIFIERS.map(([by, matches]) => {
    const value = own[by];
    const found = jobs.filter((job) => value !== undefined && !job.deleted && matches(value, job));
    // A code is often reused when a job is reopened.
    const open = found.filter((job) => !obstacleTo(job));
    return { by, jobs: open.length > 0 ? open : found };
  });
}

/** Links only where an identifier names one job, and no other identifier names others. A title never links. */
export function matchJob(own: OwnJob, jobs: readonly JobSummary[]): LinkState {
  const clues = identified(own, jobs).filter((clue) => clue.jobs.length > 0);
  const clue = clues.find((candidate) => candidate.jobs.length === 1);
  const job = clue?.jobs[0];
  const isAgreed = job && (clue.by === 'remote_id' || clues.every((other) => other.jobs.includes(job)));
  return isAgreed
    ? linkedTo(job.id, job, clue.by)
    : { job_id: null, matched_by: null, status: 'UNCONFIRMED', inactive_reason: null };
}

const SHORT_FORMS: Record<string, string> = {
  sr: 'senior',
  jr: 'junior',
  mgr: 'manager',
  eng: 'engineer',
  dev: 'developer',
};

function trigrams(text: string): Set<string> {
  const words = fold(text.replace(/\(?\b[mwfhdx](\s*[/|]\s*[mwfhdx]){1,2}\b\)?|\(all genders\)/gi, '')).split(
    ' ',
  );
  const padded = words.map((word) => ` ${Object.hasOwn(SHORT_FORMS, word) ? SHORT_FORMS[word] : word} `);
  return new Set(
    padded.flatMap((word) => [...word.slice(2)].map((_, start) => word.slice(start, start + 3))),
  );
}

/** Dice's coefficient, from 0 to 1. Word order, case, accents and "(m/f/d)" do not count. */
function likeness(a: string | null | undefined, b: string | null): number {
  if (!a || !b) return 0;
  const [ours, theirs] = [trigrams(a), trigrams(b)];
  return (2 * [...ours].filter((gram) => theirs.has(gram)).length) / (ours.size + theirs.size || 1);
}

/** The jobs that take applications and may be the same, best first. */
export function suggestJobs(own: OwnJob, jobs: readonly JobSummary[]): { job: JobSummary; score: number }[] {
  const named = new Set(identified(own, jobs).flatMap((clue) => clue.jobs));
  function scoreOf(job: JobSummary): number {
    const title = likeness(own.title, job.name);
    const alike = own.location ? 0.85 * title + 0.15 * likeness(own.location, job.location) : title;
    return named.has(job) ? 0.7 + 0.3 * alike : alike;
  }
  return jobs
    .filter((job) => !obstacleTo(job))
    .map((job) => ({ job, score: Math.round(100 * scoreOf(job)) / 100 }))
    .filter(({ score }) => score >= LEAST_SCORE)
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_SUGGESTIONS);
}

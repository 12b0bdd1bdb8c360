/** Stand-in career sites, and stand-ins of the two APIs that take applications. */
import type { SandboxServer } from '../kit/index.js';
import { createPosting, type Posting } from './postings.js';
import { htmlReply, type Site } from './site.js';
import { classic } from './sites/classic.js';
import { greenhouseHosted } from './sites/greenhouse-hosted.js';
import { scripted } from './sites/scripted.js';
import { captcha, framed, login, plain } from './sites/small.js';
import { french, german, spanish } from './sites/translated.js';
import { wizard } from './sites/wizard.js';
import { startUploadServer } from './uploads.js';

export { startAiApplySandbox } from './ai-apply.js';
export { startJobBoardSandbox, type JobBoardSandbox } from './job-board.js';

const SITES = {
  plain,
  classic,
  scripted,
  framed,
  wizard,
  german,
  french,
  spanish,
  captcha,
  login,
  greenhouseHosted,
};

type SiteName = keyof typeof SITES;

export interface CareersSandbox extends SandboxServer {
  /** Each posting has its own URL and state. */
  addPosting(site: SiteName | Site): Posting;
}

export async function startCareersSandbox(): Promise<CareersSandbox> {
  const postings: ReturnType<typeof createPosting>[] = [];
  const server = await startUploadServer((request) => {
    const posting = postings[Number(/^\/jobs\/(\d+)/.exec(request.path)?.[1]) - 1];
    if (posting) return posting.handle(request);
    const links = postings.map(({ url }) => `<li><a href="${url}">Apply</a></li>`);
    return request.path === '/jobs'
      ? htmlReply(`<ul>${links.join('')}</ul>`)
      : htmlReply('<h1>Not found</h1>', 404);
  });
  return {
    ...server,
    addPosting(site) {
      const url = `${server.url}/jobs/${postings.length + 1}`;
      const posting = createPosting(typeof site === 'string' ? SITES[site] : site, url);
      postings.push(posting);
      return posting;
    },
  };
}

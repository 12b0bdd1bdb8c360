/** One stay on a site: a fresh browser profile, its proxy, and what it has asked of the network. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, BrowserContext, Frame, Page, Request } from 'playwright-core';
import type { OutboundGuard } from '../../connectors/http/guard.js';
import { inPage, PAGE_SCRIPT, within } from './in-page.js';
import { readAnswer, type SystemAnswer } from './known-systems.js';
import { NO_ANSWER, startProxy, type GuardedProxy } from './proxy.js';
import { readFrame, readSent, type SentData } from './sent-data.js';

export interface Exchange {
  request: Request;
  startedAt: number;
  done: boolean;
  /** Undefined if no answer came from the site. */
  status?: number;
  answer?: Promise<SystemAnswer | undefined>;
}

export const POLL_MS = 100;
/** A request that is open for longer is taken for a long poll, and no longer waited for. */
const SLOWEST_REQUEST_MS = 8000;
const SCRIPTLESS_PATIENCE_MS = 500;
const SHAPES_THE_PAGE = new Set(['document', 'script', 'stylesheet', 'xhr', 'fetch']);

export class Visit {
  readonly exchanges: Exchange[] = [];
  /** What the page has said in `alert` boxes. */
  readonly alerts: string[] = [];
  private readonly socketFrames: (string | Buffer)[] = [];
  usesWebSocket = false;
  isClosed = false;

  private constructor(
    readonly context: BrowserContext,
    readonly proxy: GuardedProxy,
    /** How long a page that has gone quiet may take to show something more. */
    readonly patienceMs: number,
  ) {
    const update = (request: Request, change: Partial<Exchange>): void =>
      void Object.assign(this.exchanges.findLast((exchange) => exchange.request === request) ?? {}, change);
    context
      .on('request', (request) => this.exchanges.push({ request, startedAt: Date.now(), done: false }))
      .on('response', (response) => {
        if (response.headers()[NO_ANSWER]) return;
        update(response.request(), { status: response.status(), answer: readAnswer(response) });
      })
      .on('requestfinished', (request) => update(request, { done: true }))
      .on('requestfailed', (request) => update(request, { done: true }))
      .on('dialog', (dialog) => {
        this.alerts.push(dialog.message());
        dialog.accept().catch(() => {});
      })
      .on('page', (page) =>
        page.on('websocket', (socket) => {
          this.usesWebSocket = true;
          socket.on('framesent', ({ payload }) => this.socketFrames.push(payload));
        }),
      );
  }

  static async begin(browser: Browser, guard: OutboundGuard, patienceMs: number): Promise<Visit> {
    const proxy = await startProxy(guard);
    try {
      const context = await browser.newContext({
        // Chromium would otherwise reach loopback and link-local addresses directly.
        proxy: { server: proxy.url, bypass: '<-loopback>' },
        serviceWorkers: 'block',
        acceptDownloads: false,
        reducedMotion: 'reduce',
        // Fixed, so that every worker is shown the same form.
        locale: 'en-US',
        viewport: { width: 1280, height: 1000 },
      });
      context.setDefaultTimeout(10_000);
      await context.addInitScript(PAGE_SCRIPT);
      const visit = new Visit(context, proxy, patienceMs);
      await context.newPage();
      return visit;
    } catch (error) {
      proxy.close();
      throw error;
    }
  }

  assertOpen(): void {
    if (this.isClosed) throw new Error('The visit has ended.');
  }

  /** The newest tab, since an Apply button may open one. */
  get page(): Page {
    const page = this.context.pages().at(-1);
    if (!page || this.isClosed) throw new Error('The browser was closed.');
    return page;
  }

  /** Lets a request out only if `mayLeave`. Chromium reports a body with files in it only if it is intercepted. */
  async screenRequests(mayLeave: (request: Request) => Promise<boolean>): Promise<void> {
    await this.context.route('**', async (route, request) =>
      (await mayLeave(request)) ? route.continue() : route.abort(),
    );
  }

  /** One item for each request so far, and then one for each WebSocket frame. */
  async readSent(): Promise<SentData[]> {
    const sent = await Promise.all(this.exchanges.map(({ request }) => readSent(request)));
    return [...sent, ...this.socketFrames.map(readFrame)];
  }

  /** It cuts the page off from the network first, so that the answer stays true. */
  hasSentNothingSince(count: number): boolean {
    this.proxy.close();
    return !this.isClosed && this.exchanges.length === count && !this.usesWebSocket;
  }

  isTopLevel(request: Request): boolean {
    try {
      return request.isNavigationRequest() && request.frame().parentFrame() === null;
    } catch {
      // The first request of a new tab has no frame yet.
      return true;
    }
  }

  /** Asks each frame of each tab, and leaves out those that are going away or still empty. */
  async inEveryFrame<T>(ask: (frame: Frame) => Promise<T>): Promise<T[]> {
    const pages = new Set([this.page, ...this.context.pages()]);
    const frames = [...pages].flatMap((page) => page.frames()).filter((frame) => frame.url() !== '');
    const results = await Promise.allSettled(frames.map(ask));
    return results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  }

  async readText(): Promise<string[]> {
    return [...(await this.inEveryFrame((frame) => inPage(frame, 'readPageText'))).flat(), ...this.alerts];
  }

  private isLoading(since: number): boolean {
    return this.exchanges.some(
      ({ request, done, startedAt }) =>
        !done &&
        startedAt > since &&
        Date.now() - startedAt < SLOWEST_REQUEST_MS &&
        SHAPES_THE_PAGE.has(request.resourceType()),
    );
  }

  /** Waits until the page has reacted to what was done at `since`, and fetched what it needs for that. */
  async rest(frame: Frame = this.page.mainFrame(), since = 0): Promise<void> {
    const deadline = Date.now() + SLOWEST_REQUEST_MS;
    do {
      while (this.isLoading(since) && Date.now() < deadline && !this.isClosed) await sleep(POLL_MS / 5);
      // A navigation ends the call, which is a reaction like any other.
      await inPage(frame, 'settle').catch(() => {});
    } while (this.isLoading(since) && Date.now() < deadline && !this.isClosed);
  }

  /** No script has arrived or stands in the page, so nothing will change it later. */
  async isStill(): Promise<boolean> {
    const mayRun = ({ request, done, status }: Exchange): boolean =>
      request.resourceType() === 'script' && (!done || (status !== undefined && status < 400));
    if (this.exchanges.some(mayRun)) return false;
    const answers = await this.inEveryFrame((frame) => inPage(frame, 'mayChangeItself').catch(() => true));
    return answers.length > 0 && !answers.includes(true);
  }

  /** Asks again until there is an answer, for as long as the page may still change. */
  async waitFor<T>(ask: () => Promise<T | undefined>): Promise<T | undefined> {
    await this.rest();
    const start = Date.now();
    for (;;) {
      const waited = Date.now() - start;
      const isLast =
        waited >= this.patienceMs || (waited >= SCRIPTLESS_PATIENCE_MS && (await this.isStill()));
      const answer = await ask();
      if (answer !== undefined || isLast) return answer;
      await sleep(POLL_MS);
      await this.rest();
    }
  }

  /** Undefined if the page is gone or stuck, as it is while it waits for the next one. */
  async screenshot(): Promise<Buffer | undefined> {
    if (this.exchanges.some(({ request, done, status }) => !done && !status && this.isTopLevel(request)))
      return undefined;
    try {
      const clip = { x: 0, y: 0, width: 1280, height: 10_000 };
      return await within(5000, this.page.screenshot({ type: 'jpeg', quality: 60, fullPage: true, clip }));
    } catch {
      return undefined;
    }
  }

  /** Makes the site forget the visit so far, a half-filled form included. */
  async forget(): Promise<void> {
    await this.inEveryFrame((frame) => frame.evaluate('localStorage.clear(), sessionStorage.clear()'));
    await this.page.goto('about:blank');
    await this.context.clearCookies();
  }

  /** The network goes first, so that a page cannot send anything as it unloads. */
  async end(): Promise<void> {
    this.isClosed = true;
    this.proxy.close();
    await this.context.close().catch(() => {});
  }
}

import { InputError } from '../core/errors.js';
import type { HttpClient } from '../connectors/http/client.js';
import { createBrowserDriver, type BrowserSettings } from './browser/driver.js';
import { createConnectorDriver, type ConnectedJobs } from './connector/driver.js';
import type { DriverName, FormDriver, FormDrivers } from './driver.js';
import { createGreenhouseDriver, type FindBoard } from './greenhouse/driver.js';
import { isGreenhouseUrl } from './greenhouse/urls.js';
import { createKomboDriver, type KomboAccount } from './kombo/driver.js';
import { advise } from './model/advise.js';
import type { FormModel } from './model/ask.js';

export type * from './driver.js';
export type { ConnectedJobs, FindBoard };

export interface FormDriverSettings extends BrowserSettings {
  /** Its guard checks the browser's connections too. `close` leaves it open. */
  http: HttpClient;
  findBoard?: FindBoard;
  connectedJobs?: ConnectedJobs;
  /** If given, Kombo's hosted AI Apply takes the postings that the browser would. */
  kombo?: KomboAccount;
  /** If given, a language model looks over each empty form that the browser reads. */
  model?: FormModel;
}

/** Chromium starts on first use, so this is cheap and works without one. */
export function createFormDrivers({
  http,
  findBoard,
  connectedJobs,
  kombo,
  model,
  ...settings
}: FormDriverSettings): FormDrivers {
  const browser = createBrowserDriver(http.guard, settings);
  const connector = createConnectorDriver(connectedJobs);
  const upstream = kombo && createKomboDriver(http, kombo);
  const greenhouse = createGreenhouseDriver({ http, findBoard, browser, fallback: upstream ?? browser });

  function requireUpstream(): NonNullable<typeof upstream> {
    if (upstream) return upstream;
    throw new InputError(
      "This posting goes through Kombo's AI Apply, which is not configured. Restore its API key, or parse the posting again.",
    );
  }

  const named = (name: DriverName): Pick<FormDriver, 'submit'> =>
    name === 'kombo' ? requireUpstream() : { browser, connector, greenhouse }[name];

  return {
    async parse(url, options) {
      const result =
        (await connector.parse(url)) ??
        (await (isGreenhouseUrl(url) ? greenhouse : (upstream ?? browser)).parse(url, options));
      const isFromPage = result.status === 'parsed' && result.driver === 'browser';
      return model && isFromPage ? advise(http, model, result, options) : result;
    },
    submit: async (submission, options) => named(submission.driver).submit(submission, options),
    check: async (receipt, options) => requireUpstream().check(receipt, options),
    close: () => browser.close(),
  };
}

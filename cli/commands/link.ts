import { Option, type Command } from 'commander';
import pc from 'picocolors';
import { InputError } from '../../core/errors.js';
import type { MadeLink } from '../../server/routes/connect-links/links.js';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { list, pairs } from '../options.js';
import { fromNow, print } from '../output.js';
import { privacyFrom, withPrivacyOptions, type PrivacyOptions } from '../privacy-options.js';

interface LinkOptions extends ApiOptions, PrivacyOptions {
  customer?: string;
  category?: string;
  provider?: string;
  models?: string[];
  filtering?: boolean;
  setup?: boolean;
  setting?: Record<string, unknown>;
  product?: string;
  logo?: string;
  language?: string;
  returnUrl?: string;
  frameOrigin?: string[];
  expiresIn: string;
}

const EXAMPLES = `
Examples:
  syncline link --customer 'Acme GmbH' --category hris --omit ssn --product Payday
  syncline link acme          (for new credentials, or for the next file of a feed that takes uploads)
  syncline link acme --setup  (for its customer to choose what to share)`;

export function linkCommand(): Command {
  const command = apiCommand(
    'link',
    'make a link at which a customer connects their system, mends its credentials, or uploads a file',
  )
    .argument('[id]', 'the integration to mend; with --customer, the id that the new one gets')
    .option('--customer <name>', 'the new customer')
    .addOption(
      new Option('--category <kind>', 'their kind of system (default: hris)').choices(['hris', 'ats', 'lms']),
    )
    .option('--provider <name>', 'offer only this one')
    .option('--models <names>', 'the unified lists to read, such as hris_employees', list)
    .option('--filtering', 'let the new customer choose which employees to share')
    .addOption(
      new Option('--setup', 'let the customer of an integration choose what to share').conflicts([
        'customer',
        'scopeConfig',
      ]),
    )
    .option('--setting <name=value>', 'a fixed setting of --provider', pairs)
    .option('--product <name>', 'your product, as the page names it')
    .option('--logo <url>', 'its logo')
    .addOption(
      new Option('--language <code>', "of the page (default: the browser's)").choices(['en', 'de', 'fr']),
    )
    .option('--return-url <url>', 'where the visitor goes at the end')
    .option('--frame-origin <origins>', 'origins that may show the page in a frame', list)
    .option('--expires-in <duration>', 'how long the link lasts', '7d');
  return withPrivacyOptions(command).addHelpText('after', EXAMPLES).action(link);
}

async function link(id: string | undefined, options: LinkOptions): Promise<void> {
  const { customer, category, provider, models, setting, filtering } = options;
  // A link that mends may bring a scope config too.
  const { scope_config_id: scopeConfigId, ...privacy } = privacyFrom(options);
  const ofNewCustomer = [category, provider, models, setting, filtering, ...Object.values(privacy)];
  if (!customer && (!id || ofNewCustomer.some((value) => value !== undefined)))
    throw new InputError(
      'Give --customer for a new customer. To mend an integration, give its id and leave out what to read.',
    );
  const terms = {
    product_name: options.product,
    logo_url: options.logo,
    language: options.language,
    return_url: options.returnUrl,
    frame_origins: options.frameOrigin,
    expires_in: options.expiresIn,
    scope_config_id: scopeConfigId,
  };
  const api = Api.find(options);
  const made = customer
    ? await api.call<MadeLink>('POST', '/v1/connect/create-link', {
        ...terms,
        integration_id: id,
        end_user_organization_name: customer,
        integration_category: category?.toUpperCase(),
        integration_tool: provider,
        models,
        ...privacy,
        enable_filtering: filtering,
        settings: setting,
      })
    : await api.call<MadeLink>(
        'POST',
        path`/v1/integrations/${id ?? ''}/${options.setup ? 'setup-link' : 'relink'}`,
        terms,
      );
  print(
    options,
    made,
    () =>
      `${pc.bold(made.link)}\nSend it to the customer's admin. It is for ${made.integration_id}, and expires ${fromNow(made.expires_at)}.`,
  );
}

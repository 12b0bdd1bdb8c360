import type { FindBoard } from '../../forms/index.js';
import { boardTokenIn, greenhouseBoard } from '../../connectors/providers/greenhouse/board/provider.js';
import { findByProviders, openCredentials } from '../../store/integrations.js';
import type { Dependencies } from '../dependencies.js';

/** Looks a board up among the `greenhouse-board` integrations. Of several, one with a key wins. */
export function boardFinder({
  db,
  vault,
  catalog,
}: Pick<Dependencies, 'db' | 'vault' | 'catalog'>): FindBoard {
  return async (boardToken) => {
    const isWanted = (text: unknown) =>
      boardTokenIn(String(text))?.toLowerCase() === boardToken.toLowerCase();
    const boards = (await findByProviders(db, [greenhouseBoard.name]))
      .filter(({ config }) => isWanted(config.settings.board_token))
      .map((integration) => {
        const { credentials, settings } = catalog.connect(catalog.get(integration.provider), {
          credentials: openCredentials(vault, integration),
          settings: integration.config.settings,
        });
        return { apiKey: credentials.api_key as string | undefined, baseUrl: settings.base_url as string };
      });
    return boards.find(({ apiKey }) => apiKey) ?? boards[0];
  };
}

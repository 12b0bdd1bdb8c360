import { expect, test } from '@jest/globals';
import { Catalog } from '../../connectors/engine/catalog.js';
import { de } from '../../console/link/messages/de.js';
import { en } from '../../console/link/messages/en.js';
import { fr } from '../../console/link/messages/fr.js';
import { GUIDES } from '../../console/link/messages/guides.js';
import { TARGETS } from '../../core/unified/columns/targets.js';
import { questionsFor } from '../../server/connect-links/offers.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';
import { field, sees } from './browser.js';
import { press, screen, useLinks } from './link-page.js';

const stack = useStack();
const providers = useProviders(stack);
const { invite, relink, visit, setLink } = useLinks(stack);

test.each([
  ['German', de],
  ['French', fr],
])('each %s message has the placeholders of the English one', (_, catalogue) => {
  const placeholders = (messages) =>
    Object.entries(messages).map(([key, message]) => [
      key,
      [...new Set(JSON.stringify(message).match(/\{\w+\}/g))].sort(),
    ]);
  expect(placeholders(catalogue)).toEqual(placeholders(en));
});

test("the built-in providers' steps and entries, and the words of a column, are translated", () => {
  const catalog = new Catalog(stack.services.catalog.providers);
  const missing = catalog.providers.flatMap((provider) => {
    const questions = questionsFor(catalog, provider, { credentials: {}, settings: {} });
    const entries = questions ? [...questions.credentials, ...questions.settings] : [];
    const texts = [
      ...(provider.connect?.steps ?? []),
      ...entries.flatMap(({ description }) => description ?? []),
    ];
    return [
      ...texts.filter((text) => !GUIDES[text]),
      ...entries.map(({ name }) => `input.${name}`).filter((key) => !en[key]),
    ];
  });
  const words = Object.values(TARGETS).flatMap((targets) => targets.flatMap((target) => target.words ?? []));
  expect([...missing, ...words.filter((word) => !en[`word.${word}`])]).toEqual([]);
});

test("the link's language goes before the browser's, for steps and problems too, and later links keep it", async () => {
  const { sandbox, credentials } = await providers.prepare('bamboohr');
  const made = await invite({
    language: 'de',
    integration_tool: 'bamboohr',
    settings: { base_url: sandbox.url },
  });
  const page = await visit(made, { locale: 'fr-FR' });
  await sees(page, 'Öffnen Sie das Menü unter Ihrem Namen');
  await page.getByLabel('API-Schlüssel').fill('falsch');
  await press(page, 'Verbinden');
  await sees(page, 'BambooHR hat die Zugangsdaten abgelehnt');
  await screen(page, 'BambooHR verbinden');
  expect(await page.locator('html').getAttribute('lang')).toBe('de');
  await page.getByLabel('API-Schlüssel').fill(credentials.api_key);
  await press(page, 'Verbinden');
  await screen(page, 'Verbunden');
  const again = await relink(made.integration_id);
  await setLink(again, 'expires_at = now()');
  await screen(await visit(again), 'Dieser Link ist abgelaufen');
});

test("without one that the page has, the browser's decides, for the SFTP form and a file's warnings too", async () => {
  const made = await invite({ language: 'it', integration_tool: 'feed', product_name: undefined });
  const page = await visit(made, { locale: 'fr-CH', colorScheme: 'dark' });
  await sees(page, 'Ce que le destinataire va lire');
  await page.getByLabel('Le récupérer par SFTP').check();
  await field(page, 'Notre clé publique SSH').waitFor();
  await screen(page, 'Envoyer un fichier du personnel');
  await page.getByLabel('L’envoyer à la main').check();
  const buffer = Buffer.from('Matricule;Prénom;Nom\n71;Zoé;Roux\n75;Léo;Blanc\nTotal;;\n');
  await field(page, 'Fichier').setInputFiles({ name: 'personnel.csv', mimeType: 'text/csv', buffer });
  await press(page, 'Envoyer');
  await sees(page, 'La ligne 4 ressemble à un total');
  await sees(page, '2 personnes arrivent');
  await screen(page, 'Vérifiez votre fichier');
  await press(page, 'Accepter ce fichier');
  await sees(page, 'Le destinataire a maintenant 2 entrées');
});

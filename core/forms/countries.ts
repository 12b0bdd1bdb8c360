import { countryCodes, type CountryCode } from './country-codes.js';
import { LANGUAGES } from './vocabulary.js';
import { fold } from './words.js';

/** Names that forms use and `Intl` does not know. */
const OTHER_NAMES: Partial<Record<CountryCode, string[]>> = {
  BN: ['Brunei Darussalam'],
  CD: ['Democratic Republic of the Congo', 'Congo, Democratic Republic of the'],
  CG: ['Republic of the Congo'],
  CI: ['Ivory Coast'],
  CV: ['Cabo Verde'],
  CZ: ['Czech Republic', 'Tschechische Republik', 'République tchèque', 'República Checa'],
  GB: ['Great Britain', 'Großbritannien'],
  IR: ['Iran, Islamic Republic of'],
  KR: ['Republic of Korea', 'Korea, Republic of', 'Korea, South'],
  MD: ['Moldova, Republic of'],
  NL: ['The Netherlands'],
  RU: ['Russian Federation'],
  SY: ['Syrian Arab Republic'],
  TR: ['Turkey'],
  TZ: ['Tanzania, United Republic of'],
  US: ['USA', 'United States of America', 'Vereinigte Staaten von Amerika'],
  VN: ['Viet Nam'],
};

const spelling = (name: string): string =>
  fold(name.replace('&', ' and '))
    .replace(/\bst\b/, 'saint')
    .replace(/ ?\d[\d ]*/, '');

let codesByName: Map<string, CountryCode> | undefined;

function indexNames(): Map<string, CountryCode> {
  const index = new Map<string, CountryCode>();
  const namers = LANGUAGES.flatMap(({ code }) =>
    (['long', 'short'] as const).map((style) => new Intl.DisplayNames(code, { type: 'region', style })),
  );
  // Where two languages give one name to different countries, the earlier language wins.
  for (const namer of namers.reverse()) {
    for (const code of countryCodes) index.set(spelling(namer.of(code) ?? code), code);
  }
  for (const code of countryCodes) {
    for (const name of OTHER_NAMES[code] ?? []) index.set(spelling(name), code);
  }
  return index;
}

/** The country that a label names, whatever flag, dialling code or native name comes with it. */
export function countryNamed(label: string): CountryCode | undefined {
  codesByName ??= indexNames();
  return codesByName.get(spelling(label)) ?? codesByName.get(spelling(label.replace(/\(.*?\)/g, '')));
}

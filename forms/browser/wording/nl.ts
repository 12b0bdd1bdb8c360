import type { Wording } from './wording.js';

export const dutch: Wording = {
  offline:
    '(vacature|functie)( \\w+){0,4} (niet (meer|langer) (beschikbaar|actief|online)|(verlopen|vervuld|gesloten))',
  confirmed: [
    '(bedankt|dank( je| u)?( wel)?)( \\w+){0,2} voor (je|jouw|uw|het) sollicit(atie|eren)',
    'sollicitatie( \\w+){0,4} (ontvangen|verzonden|verstuurd|ingediend)',
  ],
  thanked: 'bedankt|dank (je|u)|dank(je|u)wel',
  thanksPath: 'bedankt',
  refused: 'niet (worden )?(verzonden|verstuurd|opgeslagen|verwerkt)|al gesolliciteerd',
  invalid: 'ongeldige?|is verplicht|verplicht veld',
  broke: 'fout(melding)?|misgegaan|ging iets mis|mislukt|probeer het (later )?opnieuw',
  unfinished: 'bevestig (je|uw) (e ?mail(adres)?|sollicitatie)|concept( is)? opgeslagen',
  asksToLogIn: 'log in om|meld (je|u) aan om',
  supposes: 'als|indien|zodra|nadat|wanneer|totdat',
  denies: 'niet|geen',
};

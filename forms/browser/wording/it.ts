import type { Wording } from './wording.js';

export const italian: Wording = {
  offline:
    '(posizione|offerta|annuncio)( \\w+){0,4} (non e piu (disponibile|attiv[ao]|apert[ao])|e (scadut[ao]|stat[ao] (chius|copert)[ao]))',
  confirmed: [
    'grazie( \\w+){0,3} per (la (tua|sua) candidatura|esser[ts]i candidat[oa]|aver inviato la (tua|sua) candidatura)',
    'candidatura( non)?( e stata)?( correttamente)? (inviata|ricevuta|registrata)|ricevuto la (tua|sua) candidatura',
  ],
  thanked: 'grazie',
  thanksPath: 'grazie',
  refused:
    'non (e stat[ao] )?(inviat|salvat)[ao]|(impossibile|non e stato possibile) inviare|gia candidat[oa]',
  invalid: 'non (e )?valid[oa]|(e|campo) obbligatorio',
  broke: 'errore|riprova',
  unfinished: 'conferma (la tua|il tuo) (e ?mail|indirizzo|candidatura)|bozza salvata',
  asksToLogIn: 'accedi per|effettua (l accesso|il login)',
  supposes: 'se|quando|una volta|dopo|finche|non appena',
  denies: 'non',
};

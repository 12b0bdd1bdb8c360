import type { Wording } from './wording.js';

export const german: Wording = {
  offline:
    '(stelle|position|anzeige|ausschreibung)\\w*( \\w+){0,4} (nicht mehr (verfugbar|aktiv|online|ausgeschrieben)|bereits (besetzt|vergeben)|abgelaufen)',
  confirmed: [
    'danke?( \\w+){0,3} fur (ihre|deine) bewerbung',
    'bewerbung( \\w+){0,6} (eingegangen|erhalten|ubermittelt|(ab)?gesendet|versendet|eingereicht)',
  ],
  thanked: 'vielen dank|danke|erfolgreich (gesendet|versendet|ubermittelt)',
  thanksPath: 'danke',
  refused: 'nicht (erfolgreich )?((ab)?gesendet|ubermittelt|gespeichert|verarbeitet)|bereits beworben',
  invalid: 'ungultig\\w*|ist (ein pflichtfeld|erforderlich)',
  broke: 'fehler\\w*|fehlgeschlagen',
  unfinished: 'bestatigen sie ihre|bestatige deine|entwurf( wurde)? gespeichert',
  asksToLogIn: 'melden sie sich an',
  supposes: 'wenn|falls|sobald|bis|nachdem',
  denies: 'nicht|keine?',
};

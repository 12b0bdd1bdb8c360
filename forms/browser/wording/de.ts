import type { Wording } from './wording.js';

export const german: Wording = {
  offline:
    '(stelle|position|anzeige|ausschreibung)\\w*( \\w+){0,4} (nicht mehr (verfugbar|aktiv|online|ausgeschrieben)|bereits (besetzt|vergeben)|abgelaufen)',
  refused: 'nicht (erfolgreich )?((ab)?gesendet|ubermittelt|gespeichert|verarbeitet)|bereits beworben',
  invalid: 'ungultig\\w*|ist (ein pflichtfeld|erforderlich)',
  broke: 'fehler\\w*|fehlgeschlagen',
  supposes: 'wenn|falls|sobald|bis|nachdem',
  asksToLogIn: 'melden sie sich an',

  common:
    'sie|du|im|zu|nicht|bitte|eine|den|mit|bei|werden|sind|haben|von|die|der|das|und|ihre|deine|wir|wurde|fur|ist|uns|vielen|danke?',
  application:
    'lebenslaufs|bewerbungs(daten|dossiers|formular|mappe)|(ihre|deine) dokumente|\\w*bewerbung|\\w*unterlagen|lebenslauf|\\w*dossier',
  arrived:
    'empfangen(?= und|$)|in bearbeitung|lieg(t|en)( \\w+){1,5} vor$|hinterlegt|zugegangen|zugeschickt|gespeichert und|bestatigen( \\w+){0,3} (eingang|erhalt)|geschickt|zugestellt|uberstellt|aufgenommen|erhalt (ihre[rs]|deine[rs])|deren eingang|auf dem weg|liegt (jetzt|nun) bei|wir haben (deine|ihre) bewerbung$|in (unseren|guten) handen|ging( \\w+){0,4} ein$|eingegangen|eingetroffen|eingelangt|angekommen|ubermittelt|ubertragen|(ab|zu)?gesendet|versendet|versandt|(ab|ver)schickt|abgeschickt|eingereicht|weitergeleitet|erfasst|registriert|gelandet|entgegengenommen|uns( \\w+){0,2} erreicht|(?<=(haben|hat) .*|^bewerbung )(erhalten|bekommen)|eingang (ihrer|deiner)|lieg(t|en) (uns|jetzt|nun)( \\w+){0,3} (vor|uns)|ist (da|raus|unterwegs|bei uns)$|(?<=bewerbung )(erfolgreich )?abgeschlossen|(war|ist) erfolgreich$',
  thanks: [
    '(du hast dich|sie haben sich) beworben|danke?( \\w+){0,2} furs bewerben|(danke?n?|bedanken)( \\w+){0,5} fur( \\w+){0,3} (ihres|deines) (lebenslaufs|\\w*dossiers)|erfolgreich( \\w+){0,12} beworben$|(danke?n?|bedanken|merci)( \\w+){0,5} fur( \\w+){0,3} (ihrer?|deiner?|die|eure)( \\w+)? (\\w*bewerbung\\w*|unterlagen)',
    'freuen uns( \\w+){0,2} uber (ihre|deine) bewerbung|erfolgreich( \\w+){0,5} beworben|(danke?|schon|toll|super|freut)( \\w+){0,3} dass (du|sie)( \\w+){0,12} (beworben ha\\w+|zu bewerben)|(du hast dich|sie haben sich)( \\w+){0,6} beworben$',
  ],
  hedges:
    'fast|beinahe|newsletter|job ?(alarm|abo)|^(wurde|ist|hat|haben)|nach (dem )?(eingang|erhalt)|wenn|falls|sobald|bis|nachdem|bevor|ob|damit|erst|dann|wird|werden|wurden sie|muss|mussen|kann|soll\\w*|ware|bereits|schon eine|fruher\\w*|allen',
  denies: 'nicht|nichts|kein\\w*|nie|niemals|weder|ohne|unmoglich',
  warns: [
    'sorry|nur|noch|erst|teile?|erneut|nochmals?|wiederhol\\w+|warte\\w*|ausstehend|steht aus',
    'muss\\w*|benotig\\w+|brauchen|erforderlich|notig|fehl(t|en)|geschlossen|beendet|endete|verstrichen|besetzt|vergeben|voll|pausiert|\\w*stopp|gestoppt|eingestellt|spat|verspatet|limit|zu (viele|gross)|spam\\w*|\\w*problem\\w*|storung|wartung\\w*|offline|anmeld\\w+|\\w*konto|\\w*gebuhr|klicke?n?|per (post|e ?mail)',
  ],
  contradicts:
    '(nur|ausschliesslich) (per|uber)|mangels|abgebrochen|unterbrochen|leider|bedauer\\w*|entschuldig\\w*|leid|hoppla|ups|jedoch|aber|allerdings|stattdessen|teilweise|mussen sie|musst du|muss noch|erst (dann|nach|wenn|mit)|noch (nicht|aus)|fehl(t|en)|unvollstandig|leer|verloren|geloscht|abgelaufen|zu (spat|viele|gross)|uberschr\\w+|spam|verdachtig\\w*|simul\\w+|demo|beschadigt|gescheitert|abonn\\w+',
  handled:
    '(ver|be)arbeit\\w+|\\w*speicher\\w*|erfass\\w+|berucksichtig\\w+|weiter(ge)?leit\\w+|an(ge)?n[eo][hm]men|\\w*nehmen|gultig|vollstandig|abgeschlossen|\\w*offne\\w+|lesen|gelesen|lesbar|hoch(ge)?laden|angekommen|eingegangen|erhalten|\\w*sendet|ubermitt\\w+|ubertrag\\w+|daten|echte?n?|gepruft',
  nextSteps:
    'team|recruit\\w+|personal\\w*|wochen?|tagen?|bescheid|profil|stellen\\w*|jobs|fragen|zeit|rufen|podcast|postfach|\\w*pruf\\w+|\\w*sicht\\w+|les\\w+|schau\\w*|(an)?sehen|bearbeit\\w+|meld\\w+|\\w*meldung|kontakt\\w*|verbindung|hor\\w+|antwort\\w*|nachricht|informier\\w+|kommen|weiter|schritte|\\w*gesprach\\w*|kennen\\w*|\\w*bestatigung|kopie|status|stand|erfolg|daumen|gruss\\w*|interesse|vertrauen|freu\\w+|zwischenzeit|folg\\w+|entdeck\\w+|datenschutz|impressum|danke?n?|geduld|kurze|zeitnah|bald|zuruck zu\\w*|\\w*verfahren\\w*',
  smallPrint: [
    'auskunft\\w*|mehr musst du|mussen sie nichts|widerrufen|vielzahl|\\w*kosten|(monat|jahr)\\w*( \\w+){0,10} geloscht|nach (abschluss|ende|ablauf)|nachreich\\w+|mitbringen|zuruckge(sandt|schickt) werden|rucksendung|keine (gebuhren|zahlung)\\w*|bei fragen|betrug\\w*|optional\\w+|kosten|nicht mehrfach|nicht (berucksichtigt|zuruckgesandt) werden konnen|zuruckziehen|^(wenn|falls|sollte\\w*|bei (ruck)?fragen)|von uns (horen|horst|gehort)|zoger\\w+|(spam|junk) ?(ordner|filter)|nicht (jede\\w*|alle\\w*)( \\w+){0,3} (antwort|beantwort|ruckmeld)\\w*|nicht (mehr )?(notig|erforderlich|notwendig)|nichts (weiter|mehr)|keine weiteren?|engere\\w*',
    '(geandert|bearbeitet|andern|bearbeiten|anderungen)|niemals (nach|um)|freiwillig|optional|(loschen|speichern|geloscht|gespeichert|aufbewahr\\w+)( \\w+){0,6} (monat|jahr)\\w*|(monat|jahr)\\w*( \\w+){0,6} (geloscht|gespeichert)|\\w*ferien|\\w*urlaub\\w*|feiertag\\w*|ohne (roboter|ki)|fenster( \\w+){0,2} schliessen',
    '(\\w*bestatigung|kopie|nachricht)( \\w+){0,5} per e ?mail|per e ?mail( \\w+){0,4} (\\w*bestatigung|kopie)|(melden|informieren|kontaktieren)( \\w+){0,6} per e ?mail|etwas (zeit|geduld|dauern)|dauern|nochmals (vielen |herzlichen )?dank',
  ],
  unfinished: [
    'bestatigen sie|bestatige (bitte|deine|noch)|(bestatigungs|aktivierungs|verifizierungs|sicherheits)(link|code|abfrage)|verifizier\\w+|(auf|uber|offnen? (sie )?)( )?den link|fast (geschafft|fertig)|letzte[rn] schritt|(nur )?noch ein(en)? schritt|um (ihre|deine|die) bewerbung|schritt (?<step>\\d+) von (?!\\k<step>)\\d+',
    'entwurf|zwischengespeichert|(erneut|nochmals?|neu) (bewerben|senden|absenden|einreichen)|fenster nicht|bitte warten|captcha|kein roboter',
  ],
  voided: [
    '^vorschau|nicht veroffentlicht|nach (ablauf der |ende der )?\\w*frist ein\\w+|zu spat|aussortiert|simuliert|(test|demo|vorschau|schulungs) ?(modus|system|umgebung|version|seite|formular|betrieb)|(ist|um)( nur)? eine?n? (test|demo|vorschau|beispiel|simulation)|sitzung|zeituberschreitung|wartungs\\w+',
    'verworfen|ignoriert|blockiert|gesperrt|abgelehnt|abgewiesen|zuruckge(zogen|wiesen|schickt|sendet)|storniert|quarantane|unberucksichtigt|doppelt\\w*|duplikat|als spam|einstellungsstopp',
  ],
  reviews:
    '(uber)?prufen? (sie )?(bitte )?(ihre|deine) (angaben|daten|eingaben|bewerbung)|kontrolliere\\w*|(angaben|daten|eingaben|bewerbung) (uber)?prufen$|auf (bestatigen|absenden|senden)',
  declares:
    'mit (dem )?(klick|absenden|bestatigen)|erklare|versichere|einverstanden|willige|stimme\\w*|akzeptiere\\w*',
  confirmButton:
    '(bewerbung |angaben |jetzt )*(bestatigen( und)? ?)?((ab)?senden|abschicken|einreichen)?(?<=n)',
};

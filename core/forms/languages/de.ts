import type { Language } from './language.js';

export const german: Language = {
  code: 'de',
  keys: {
    FIRST_NAME: 'vornamen?|vorname n',
    LAST_NAME: 'nachname|familienname|zuname',
    FULL_NAME: 'vollstandiger name|vor (und )?(nach|zu)name|vorname (und )?(nach)?name|name (und )?vorname',
    EMAIL: [
      'e ?mail ?adresse',
      'e ?mail( ?adresse)? (bestatigen|wiederholen|bestatigung|wiederholung)|(bestatigung|wiederholung)( der)? e ?mail( ?adresse)?|mail ?adresse',
    ],
    PHONE_COUNTRY_CODE: 'landervorwahl|landesvorwahl|internationale vorwahl|landercode',
    PHONE_EXTENSION: 'durchwahl',
    PHONE_NUMBER_TYPE: 'telefontyp',
    FULL_PHONE_NUMBER: [
      '(mobil)?telefon(nummer| nr)?|(handy|mobil|ruf)(nummer)?',
      '(telefon|tel)( nr)? (mobile?|handy|tagsuber)|mobil(e|funk) ?nummer|mobiltelefon ?nummer|(handy|mobil|tel) (nr|nummer)|natel',
    ],
    RESUME: '(cv (oder )?)?lebenslauf( (oder )?(cv|resume))?',
    GENDER: 'geschlecht|mit welchem geschlecht identifizier(st du dich|en sie sich)',
    BIRTH_DATE: 'geburts(datum|tag)|wann (bist du|sind sie|wurdest du|wurden sie) geboren',
    EXPECTED_START_DATE: [
      '(fruhest\\w* )?(mogliche[rs] |gewunschte[rs] )?(eintritts(datum|termin)|start(termin|datum)|stellenantritt)|verfugbar ab',
      '(ab |per )?wann (kannst du|konn(t)?en sie|konntest du)( \\w+){0,3} (anfangen|starten|beginnen|antreten)',
      'ab wann (bist du|sind sie|warst du|waren sie) verfugbar',
      'verfugbar(keit)? (ab|per)|(eintritt|stellenantritt) (ab|per)',
    ],
    RESIDENCE_TYPE: 'adresstyp',
    RESIDENCE_COUNTRY: [
      'land|wohnsitzland|in welchem land (wohnst du|wohnen sie|lebst du|leben sie)( derzeit| aktuell)?',
      'wohnland',
    ],
    RESIDENCE_CITY: [
      'stadt|(wohn)?ort|in welcher stadt (wohnst du|wohnen sie|lebst du|leben sie)( derzeit| aktuell)?',
      'ortschaft|wohngemeinde',
    ],
    RESIDENCE_STATE: 'bundesland|kanton',
    RESIDENCE_ZIP_CODE: 'plz|postleitzahl',
    RESIDENCE_HOUSE_NUMBER: 'haus ?(nummer|nr)',
    RESIDENCE_STREET_NAME: 'strasse',
    RESIDENCE_LINE_1: 'strasse (und )?(hausnummer|(haus ?)?nr|nummer)|adresszeile 1',
    RESIDENCE_LINE_2: 'adresszusatz|adresszeile 2',
    RESIDENCE_FULL_STRING: [
      '(vollstandige )?(anschrift|(wohn)?adresse)',
      'wohnsitz|aufenthaltsort|(post|privat)(adresse|anschrift)|wohnanschrift',
    ],
  },
  asks: {
    BIRTH_DATE: 'geburts(datum|tag)|(wann|an welchem (tag|datum))( \\w+){1,3} geboren',
    EXPECTED_START_DATE: [
      '(fruhest|nachstmoglich|moglich|gewunscht|dein|ihr)\\w*( \\w+)? (eintritt\\w*|start(termin|datum)?|arbeitsbeginn|stellenantritt|antritt\\w*)',
      '(wann|zu welchem (datum|termin|zeitpunkt))( \\w+){1,8} (anfangen|starten|beginnen|antreten|einsteigen|loslegen)|(ab|per) wann( \\w+){1,6} (verfugbar|zur verfugung)',
    ],
    RESIDENCE_CITY:
      '(stadt|ort|ortschaft|gemeinde|dorf)( in de[rm])?( du| sie)?( aktuell| derzeit| zurzeit)? (wohnst|wohnen|lebst|leben)|(dein|ihr)(en)?( \\w+)? wohnort',
    RESIDENCE_COUNTRY: 'land( in dem)?( du| sie)?( aktuell| derzeit| zurzeit)? (wohnst|wohnen|lebst|leben)',
    RESIDENCE_FULL_STRING:
      'wo (wohnst du|wohnen sie|lebst du|leben sie)|aktueller standort|(deine|ihre) (wohnadresse|anschrift)',
    RESIDENCE_ZIP_CODE: '(deine|ihre) (postleitzahl|plz)',
    EMAIL:
      '(deine|ihre) e ?mail( ?adresse)?|e ?mail( ?adresse)?( \\w+){1,6} (erreichen|kontaktieren|erreichbar)',
    FULL_PHONE_NUMBER:
      '(deine|ihre) (telefon|handy|mobil)nummer|(telefon|handy|ruf)?nummer( \\w+){1,6} (erreichen|anrufen|erreichbar)',
    FULL_NAME: '(dein|ihr)(en)? vollstandige[rn] namen?|wie (heisst du|heissen sie)',
  },
  options: {
    MALE: 'mannlich|mann',
    FEMALE: 'weiblich|frau',
    NON_BINARY: 'divers|nicht ?binar',
    NOT_SPECIFIED: 'keine angabe',
    MOBILE: 'mobil|handy',
    LANDLINE: 'festnetz',
    HOME: 'privat',
    WORK: 'arbeit|geschaftlich',
    MAILING: 'postanschrift',
    SOURCE_OTHER: 'sonstiges?|andere[rs]?',
    SOURCE_OTHER_JOB_BOARD: '(andere |sonstige )?(job|stellen)borse',
  },
  names: {
    currency: 'Währung',
    period: 'Zeitraum',
    diallingCode: 'Ländervorwahl',
    date: 'Datum',
    day: 'Tag',
    month: 'Monat',
    year: 'Jahr',
  },
  words: {
    filler: 'bitte|wie lautet|ihre?n?|deine?n?|aktueller?|hochladen|hinzufugen|private?|pflichtfeld',
    otherPerson:
      'notfall\\w*|referenz\\w*|empfehl\\w*|empfohlen|ansprech(partner|person)\\w*|kontaktperson|erziehungsberechtigte\\w*|ehe(partner|gatt)\\w*|kinde(s|r)|mutter|vaters?|eltern|vorgesetzte\\w*',
    organisation:
      'firm(a|en\\w*)|unternehmen\\w*|arbeitgeber\\w*|\\w*schule|berufserfahrung|ausbildung|werdegang|(letzte|fruhere|bisherige|vorherige)[rn]? (stellen?|tatigkeit(en)?|anstellung|position)',
    qualified: [
      'geburts(ort|land|name)|staatsangehorigkeit|gewunscht\\w*|weitere[rs]?|\\w*standort|anschreiben|zeugnis\\w*|foto|anrede',
      'abweichend\\w*|arbeitsort|einsatzort|heimatort|zweite[rs]?|fruhere[rs]?',
    ],
    number: 'nr|nummer',
    resume: 'lebenslauf',
    dossier: [
      '(bewerbungs|gesamt)?dossier|bewerbungs(unterlagen|mappe)',
      '(vollstandige|komplette)s? (bewerbung(sunterlagen|sdossier)?|unterlagen|dossier)|bewerbungsdokumente',
    ],
    coverLetter: '(an|bewerbungs)schreiben',
    talentPool: [
      'bewerber\\w*pool|((zu)?kunftige\\w*|andere|weitere) (offene )?(stellen\\w*|positionen|jobs|vakanzen)',
      '(talent|kandidaten)(en)? ?pool|bewerberdatenbank|(passende|ahnliche|spatere|(zu)?kunftige|andere|weitere)[nr]? (offenen? )?(stellen?|stellen\\w+|position(en)?|vakanz(en)?|job\\w*|ausschreibung(en)?)|in evidenz',
      '(?=.*(speicher|aufbewahr|behalten))(?=.*\\b(nach (abschluss|ende|ablauf|besetzung)|daruber hinaus)\\b)(?!.*geloscht)\\w+',
      '((auf)?bewahr|behalt|speicher)\\w+( \\w+){1,12} (wenn|falls|sobald) (eine?|etwas) (\\w+ )?(stelle|position|passendes)',
    ],
    terms: [
      'datenschutz\\w*|nutzungsbedingungen|agb|verarbeitung (meiner|ihrer|deiner) (personenbezogenen )?daten',
      'dsgvo|(speicherung|bearbeitung)( und \\w+)? (meiner|der)( \\w+)? daten|daten( \\w+){0,8} (verarbeitet|bearbeitet)',
      'daten(ver|be)arbeitung\\w*|einwilligungserklarung|teilnahmebedingungen',
    ],
    marketing: 'werbung|job ?(abo|alarm)',
    asksForSource: 'aufmerksam geworden|von (uns|dieser stelle) erfahren|uns gefunden',
    oftenSpecial: 'sonstiges?|andere[rs]?|deutschland',
    salaryOrYears: 'gehalt\\w*|jahre',

    own: 'login|benutzername|des wohn(ort|sitz)e?s|fur ruckfragen|tagsuber',
    whereabouts: 'standort|wohnsitz|aufenthaltsort|wo',
    alternative: 'oder|bzw',
    joins: 'und|des|(deine|ihre)[rs]',
    remark: 'wie|gemass|laut|inkl\\w*|mit|ohne|z b|format|damit|wir|bitte|falls vorhanden',
    openQuestion:
      'warum|weshalb|beschreib\\w+|wie (viele?|lange|oft)|erfahrung\\w*|^(hast|haben|bist|sind|ist|falls|wenn)',
    bareStart: 'eintritt|(arbeits)?beginn|start(datum)?|eintrittsdatum|verfugbarkeit',
    end: 'ende|enddatum|austritt(sdatum)?|bis',
    notAStart: '\\w*gesprach\\w*|letzte\\w*|bisherig\\w*|studium\\w*|schicht\\w*|uhrzeit|morgens',
    attachments: 'anhang|anhange|anlagen?|beilagen?|dokumente?|unterlagen|datei(en)?',
    wish: 'mochte|will|wunsche|erlaube|zu$',
    clause: 'und|aber|dass',
    standard: 'geboren|geburtsdatum|telefon\\w*|wohnort|plz|strasse|eintritt\\w*|geschlecht',

    day: 'tag|tt',
    month: 'monat',
    year: 'jahr|jjjj',
    currency: 'wahrung',
    period: 'zeitraum|stunden?|stundlich|tage?|wochen?|monat(e|lich)?|jahre?|jahrlich',

    required: 'erforderlich|pflichtfeld',
    optional: 'freiwillig',
    instruction: [
      '(bitte )?(aus)?wahlen|(datei(en)? )?(auswahlen|hochladen|hinzufugen)|anhangen|durchsuchen|oder|manuell eingeben',
      'keine datei(en)? ausgewahlt|.*(hierher|hier hin) ziehen.*|.*hier ablegen',
      '(datei(en)?|dokumente?) .*(ablegen|ziehen).*|klicken?( sie)? hier.*',
    ],
    howToAnswer:
      '(bitte )?(alles )?zutreffendes?( bitte)? (ankreuzen|auswahlen|anklicken)|mehrfach(auswahl|nennung(en)?|antworten)( ist| sind)?( moglich)?|(bitte )?(wahlen?|kreuzen?)( sie)?( bitte)? (eine|die|alle)( passenden?| zutreffenden?)? (antwort|option)(en)?( aus| an)?|(bitte )?(eine|die passende) (antwort|option) (ankreuzen|(aus)?wahlen)',
    status:
      '(noch )?(\\d+|keine?)( von \\d+)? (datei(en)?|dokumente?|anhange?) (hinzugefugt|hochgeladen|ausgewahlt|angehangt)|\\d+ (datei(en)?|dokumente?)|wird hochgeladen|(noch |max )?\\d+( von)?( \\d+)? zeichen( ubrig| verbleibend)?',
    formatsLead:
      'als|im|nur|oder|und|dateien|dateiformate?|formate|erlaubte?|zulassige?|bis( zu)?|maximale?|grosse|dateigrosse',
    prompt: [
      'bitte (aus)?wahlen( sie( aus)?)?|auswahlen|kein wert|keine auswahl',
      'wahlen?( sie)?( bitte)?( eine option)?( aus)?|bitte (eine )?(auswahl|option) (treffen|wahlen)|nichts ausgewahlt',
    ],
    noResults: 'keine (ergebnisse|optionen)',
    yesOrNo: 'ja|nein',
    bareAgreement: [
      'ja|(ich )?(stimme zu|akzeptiere|bin einverstanden)|einverstanden',
      '(ja )?(ich habe )?((es|dies|das) )?(gelesen( und)? ?)?(verstanden|akzeptiert|zur kenntnis genommen)|gelesen( und einverstanden)?|(ja )?ich (bestatige|stimme zu|bin (damit )?einverstanden)( dies| das)?',
    ],
    statement: 'einverstanden|stimme|willige|akzeptiere|bestatige|datenschutz\\w*',
    honeypot: 'feld (bitte )?leer(?!.*(wenn|falls))|nicht ausfullen',
    autofill: [
      'automatisch (aus|be)(zu|ge)?full(en|t)',
      '(lebenslauf|cv) (auslesen|analysieren)|vorausfullen|daten aus( \\w+)? (lebenslauf|cv) ubernehmen',
    ],

    upload: '^(datei(en)? (auswahlen|hochladen)|anhangen)|hochladen$',
    addEntry: 'hinzufugen$',
    saveEntry: 'speichern|ubernehmen',
    next: 'weiter|nachster|fortfahren',
    submit: '(ab)?senden|abschicken|einreichen|bewerben',
    apply: 'bewerben|bewerbung( starten)?$|bewerbungsformular',
    otherAction: 'suchen?|abonn\\w+|anmelden',
    detour:
      'mit (linkedin|indeed|xing|google)|zuruck|abbrechen|spater|entwurf|zwischenspeichern|vorschau|initiativ\\w*|spontan\\w+',
    declineCookies: 'ablehnen|nur (notwendige|essen[tz]ielle)\\w*',
    dismissCookies: 'akzeptieren|zustimmen|verstanden|einverstanden',

    applying: '\\w*bewerb\\w+',
    otherPurpose: 'suchen?|abonn\\w+|job ?abo',
    contacting: 'kontakt\\w*|betreff|nachricht',
    step: 'schritt|seite',
    denies: 'nicht|keine?|keinen|nie|nein|widerspreche|lehne|loschen',
  },
};

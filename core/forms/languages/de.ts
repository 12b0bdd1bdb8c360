import type { Language } from './language.js';

export const german: Language = {
  code: 'de',
  keys: {
    FIRST_NAME: 'vornamen?',
    LAST_NAME: 'nachname|familienname',
    FULL_NAME: 'vollstandiger name|vor (und )?(nach|zu)name|vorname (und )?(nach)?name|name (und )?vorname',
    EMAIL: 'e ?mail ?adresse',
    PHONE_COUNTRY_CODE: 'landervorwahl|landesvorwahl',
    PHONE_EXTENSION: 'durchwahl',
    PHONE_NUMBER_TYPE: 'telefontyp',
    FULL_PHONE_NUMBER: '(mobil)?telefon(nummer| nr)?|(handy|mobil|ruf)(nummer)?',
    RESUME: '(cv (oder )?)?lebenslauf( (oder )?(cv|resume))?',
    GENDER: 'geschlecht|mit welchem geschlecht identifizier(st du dich|en sie sich)',
    BIRTH_DATE: 'geburts(datum|tag)|wann (bist du|sind sie|wurdest du|wurden sie) geboren',
    EXPECTED_START_DATE: [
      '(fruhest\\w* )?(mogliche[rs] |gewunschte[rs] )?(eintritts(datum|termin)|start(termin|datum)|stellenantritt)|verfugbar ab',
      '(ab |per )?wann (kannst du|konn(t)?en sie|konntest du)( \\w+){0,3} (anfangen|starten|beginnen|antreten)',
      'ab wann (bist du|sind sie|warst du|waren sie) verfugbar',
    ],
    RESIDENCE_TYPE: 'adresstyp',
    RESIDENCE_COUNTRY:
      'land|wohnsitzland|in welchem land (wohnst du|wohnen sie|lebst du|leben sie)( derzeit| aktuell)?',
    RESIDENCE_CITY:
      'stadt|(wohn)?ort|in welcher stadt (wohnst du|wohnen sie|lebst du|leben sie)( derzeit| aktuell)?',
    RESIDENCE_STATE: 'bundesland|kanton',
    RESIDENCE_ZIP_CODE: 'plz|postleitzahl',
    RESIDENCE_HOUSE_NUMBER: 'haus ?(nummer|nr)',
    RESIDENCE_STREET_NAME: 'strasse',
    RESIDENCE_LINE_1: 'strasse (und )?(hausnummer|(haus ?)?nr|nummer)|adresszeile 1',
    RESIDENCE_LINE_2: 'adresszusatz|adresszeile 2',
    RESIDENCE_FULL_STRING: '(vollstandige )?(anschrift|(wohn)?adresse)',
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
  words: {
    filler: 'bitte|wie lautet|ihre?n?|deine?n?|aktueller?|hochladen|hinzufugen|private?|pflichtfeld',
    notTheCandidate: [
      'notfall\\w*|referenz\\w*|empfehl\\w*|empfohlen|ansprechpartner\\w*|erziehungsberechtigte\\w*',
      'firm(a|en\\w*)|unternehmen\\w*|arbeitgeber\\w*|\\w*schule|berufserfahrung|ausbildung',
    ],
    qualified:
      'geburts(ort|land|name)|staatsangehorigkeit|gewunscht\\w*|weitere[rs]?|\\w*standort|anschreiben|zeugnis\\w*|foto|anrede',
    number: 'nr|nummer',
    resume: 'lebenslauf',
    dossier: '(bewerbungs|gesamt)?dossier|bewerbungs(unterlagen|mappe)',
    coverLetter: '(an|bewerbungs)schreiben',
    talentPool:
      'bewerber\\w*pool|((zu)?kunftige\\w*|andere|weitere) (offene )?(stellen\\w*|positionen|jobs|vakanzen)',
    terms:
      'datenschutz\\w*|nutzungsbedingungen|agb|verarbeitung (meiner|ihrer|deiner) (personenbezogenen )?daten',
    marketing: 'werbung',
    asksForSource: 'aufmerksam geworden|von (uns|dieser stelle) erfahren|uns gefunden',
    oftenSpecial: 'sonstiges?|andere[rs]?|deutschland',
    salaryOrYears: 'gehalt\\w*|jahre',

    required: 'erforderlich|pflichtfeld',
    optional: 'freiwillig',
    instruction: [
      '(bitte )?(aus)?wahlen|(datei(en)? )?(auswahlen|hochladen|hinzufugen)|anhangen|durchsuchen|oder|manuell eingeben',
      'keine datei(en)? ausgewahlt|.*(hierher|hier hin) ziehen.*|.*hier ablegen',
    ],
    formatsLead:
      'als|im|nur|oder|und|dateien|dateiformate?|formate|erlaubte?|zulassige?|bis( zu)?|maximale?|grosse|dateigrosse',
    prompt: 'bitte (aus)?wahlen( sie( aus)?)?|auswahlen|kein wert|keine auswahl',
    noResults: 'keine (ergebnisse|optionen)',
    yesOrNo: 'ja|nein',
    bareAgreement: 'ja|(ich )?(stimme zu|akzeptiere|bin einverstanden)|einverstanden',
    statement: 'einverstanden|stimme|willige|akzeptiere|bestatige|datenschutz\\w*',
    honeypot: 'feld (bitte )?leer(?!.*(wenn|falls))|nicht ausfullen',
    autofill: 'automatisch (aus|be)(zu|ge)?full(en|t)',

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
    denies: 'nicht|keine?',
  },
};

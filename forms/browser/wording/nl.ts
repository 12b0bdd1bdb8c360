import type { Wording } from './wording.js';

export const dutch: Wording = {
  offline:
    '(vacature|functie)( \\w+){0,4} (niet (meer|langer) (beschikbaar|actief|online)|(verlopen|vervuld|gesloten))',
  refused: 'niet (worden )?(verzonden|verstuurd|opgeslagen|verwerkt)|al gesolliciteerd',
  invalid: 'ongeldige?|is verplicht|verplicht veld',
  broke: 'fout(melding)?|misgegaan|ging iets mis|mislukt|probeer het (later )?opnieuw',
  supposes: 'als|indien|zodra|nadat|wanneer|totdat',
  asksToLogIn: 'log in om|meld (je|u) aan om',

  common:
    'de|en|is|op|we|te|bij|niet|u|met|naar|zijn|je|jouw|uw|het|een|voor|bedankt|hebben|wij|ons|van|sollicitatie',
  application:
    'kandidaatstelling|sollicitatiedossier|stageaanvraag|(je|jouw|uw) reactie op|sollicitatiebrief|curriculum|(je|uw) stukken|solliciteren(?= (is )?gelukt)|\\w*sollicitatie(formulier)?|kandidatuur|cv|(je|uw) documenten',
  arrived:
    'beland|binnengekregen|gekregen|overgemaakt|bezorgd|doorgezet|opgenomen|opgestuurd|ingestuurd|gelukt|geslaagd|doorgekomen|gestuurd|in ons systeem|hebben (je|uw) \\w+ binnen|terechtgekomen|verwerkt|voltooid|in behandeling|ontvangen|verzonden|verstuurd|ingediend|doorgestuurd|geregistreerd|binnengekomen|aangekomen|geland|afgerond|ontvangst van|ons( \\w+){0,2} bereikt|is (goed )?(binnen|onderweg|gelukt|de deur uit)|ligt (nu )?bij',
  thanks: [
    '(bedankt|dank\\w*)( \\w+){0,2} voor (je|uw|jouw) kandidaatstelling|bedankt om te solliciteren|(bedankt|dank\\w*|merci)( \\w+){0,4} voor( het \\w+ van)? (je|jouw|uw|het|de)( \\w+)? (sollicit(atie|eren)|kandidatuur|cv)',
    '(bedankt|dank\\w*|leuk|fijn|tof|goed|super)( \\w+){0,2} dat (je|u|jij)( \\w+){0,10} (gesolliciteerd|solliciteert|solliciteerde|te solliciteren)|(je|u) (hebt|heeft)( \\w+){0,2} gesolliciteerd',
  ],
  hedges:
    'bijna|nieuwsbrief|\\w*alert|na (de )?ontvangst|als(?<!sollicitatie als)|indien|zodra|nadat|voordat|wanneer|totdat|zodat|pas|dan|wordt|worden|moet|kan|zal|al|eerder\\w*|reeds|iedereen|^of',
  denies: 'niet|geen|nooit|niets|niks|noch|zonder|onmogelijk',
  warns: [
    'alleen|slechts|enkel|nog|pas|opnieuw|nogmaals|wacht\\w*',
    'nodig|vereist|verplicht\\w*|gesloten|beeindigd|vervuld|ingevuld|vol|\\w*stop|stopgezet|gepauzeerd|te (laat|groot|veel)|limiet|proble\\w+|storing|onderhoud\\w*|offline|inloggen|log in|account|betaling|klik\\w*|(per|via) (e ?mail|mail|post)',
  ],
  contradicts:
    '(alleen|uitsluitend) (via|per)|bij gebrek|verbinding|onderbroken|afgebroken|helaas|jammer\\w*|spijt\\w*|sorry|excuses|oeps|echter|maar|in plaats|gedeeltelijk|deels|moet\\w*|dient|nog niet|pas (na|als|wanneer|nadat)|ontbre\\w+|onvolledig|leeg|verloren|verwijderd|gewist|verlopen|verstreken|te (laat|groot|veel)|spam|verdacht|\\w*simul\\w+|demo|onleesbaar|beschadigd|nieuwsbrief is',
  handled:
    'verwerk\\w+|op(ge)?sla\\w+|bewa\\w+|\\w*registre\\w+|behandel\\w+|mee(ge)?n[eo]men|door(ge)?stu\\w+|\\w*accepte\\w+|geldig|telt|compleet|volledig|definitief|afgerond|\\w*open\\w+|lezen|\\w*upload\\w*|\\w*gekomen|ontvangen|verzonden|verstuurd|beoorde\\w+|gegevens|echte?',
  nextSteps:
    'team|recruit\\w+|weken|week|\\w*dagen|profiel|vacatures|vragen|app\\w*|bekijk\\w*|beoorde\\w+|lezen|leest|nemen|neemt|kijk\\w*|behandel\\w+|contact|bel\\w*|hoor\\w*|horen|reag\\w+|reactie|antwoord|bericht|weten|hoogte|\\w*stap\\w*|procedure|\\w*gesprek\\w*|kennis\\w+|\\w*bevestiging\\w*|kopie|status|succes|groet\\w*|interesse|belangstelling|leuk|blij|intussen|ondertussen|volg\\w*|ontdek|privacy\\w*|bedankt|dank\\w*|snel|spoedig|binnenkort|terug naar|slag',
  smallPrint: [
    'telefonisch|altijd antwoord|vog|reiskosten|oplicht\\w+|fraude|ghost\\w+|^lukt het|hoor je( \\w+){0,2} van ons|^(als|indien|mocht\\w*|heb je|hebt u|heeft u|hoor je|hoort u|bij vragen)|aarzel|spam ?(map|folder|filter|box)|(je|uw) spam|ongewenste|geselecteerde|niet( \\w+){0,2} (iedereen|elke|alle|persoonlijk)|hoef\\w*|niet nodig|geen (verdere )?actie|acquisitie|kunnen niet wachten',
    'wijzig\\w*|gewijzigd|aanpassen|aangepast|nooit (om|naar)|optioneel|(bewa|verwijder)\\w+( \\w+){0,6} (weken|maanden|jaar)|(weken|maanden|jaar)( \\w+){0,6} (bewaard|verwijderd)|\\w*vakantie\\w*|kantoor|(\\w*bevestiging|kopie|contact|bericht)( \\w+){0,6} (per|via) (e )?mail|per (e )?mail( \\w+){0,3} (\\w*bevestiging|kopie)|nogmaals (be)?dank\\w*|venster( \\w+)? sluiten|geen (robot|bot)s?',
  ],
  unfinished: [
    '(bevestig|verifieer|activeer)( eerst| nog)? (je|uw|jouw) (e ?mail(adres)?|sollicitatie|account|identiteit)|(e ?mail(adres)?|sollicitatie)( \\w+){0,2} (bevestig(en|t)|verifieren|geverifieerd)|(bevestigings|verificatie|activatie|beveiligings)(link|code)|(op|via) de link|bijna (klaar|daar)|er bijna|laatste stap|nog een stap|(af te|te) (ronden|voltooien)|stap (?<step>\\d+) van (?!\\k<step>)\\d+',
    'concept|sluit( \\w+){0,3} niet|captcha|geen robot bent',
  ],
  voided: [
    '^voorbeeld\\w*|niet gepubliceerd|na de sluitingsdatum binnen\\w*|vervalt|weggegooid|(test|demo|voorbeeld|oefen|preview) ?(modus|omgeving|versie|site|formulier|pagina)|is( \\w+)? een (test|demo|voorbeeld\\w*|preview|simulatie)|sessie|(in|wegens|gepland) onderhoud',
    'genegeerd|geblokkeerd|geweigerd|afgewezen|ingetrokken|geannuleerd|terug(gestuurd|gezonden)|vervallen|quarantaine|dubbele?|als spam|buiten behandeling',
  ],
  reviews:
    '(controleer|check|bekijk) (je|uw|jouw|de) (gegevens|antwoorden|sollicitatie)|op (bevestig\\w*|verzend\\w*|verstu\\w+)|klaar om',
  declares: 'door (op|te)|verklaar\\w*|akkoord|toestemming',
  confirmButton:
    '(sollicitatie )?(bevestig(en)?|verzend(en)?|verstuur|versturen)( en (verzend(en)?|verstuur|versturen))?( sollicitatie)?',
};

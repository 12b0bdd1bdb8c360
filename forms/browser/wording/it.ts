import type { Wording } from './wording.js';

export const italian: Wording = {
  offline:
    '(posizione|offerta|annuncio)( \\w+){0,4} (non e piu (disponibile|attiv[ao]|apert[ao])|e (scadut[ao]|stat[ao] (chius|copert)[ao]))',
  refused:
    'non (e stat[ao] )?(inviat|salvat)[ao]|(impossibile|non e stato possibile) inviare|gia candidat[oa]',
  invalid: 'non (e )?valid[oa]|(e|campo) obbligatorio',
  broke: 'errore|riprova',
  supposes: 'se|quando|una volta|dopo|finche|non appena',
  asksToLogIn: 'accedi per|effettua (l accesso|il login)',

  common:
    'la|che|un|una|del|della|non|le|al|in|ci|sono|il|tua|sua|grazie|per|stata|abbiamo|di|con|e|ti|nostro',
  application:
    'istanza|la tua application|richiesta di (stage|tirocinio|lavoro)|(tuoi|suoi) documenti|(auto)?candidatura|domanda|curriculum|cv|documentazione',
  arrived:
    'avvenuto invio|spedit[aoie]|recapitat[aoie]|depositat[aoie]|archiviat[aoie] correttamente|atterrat[aoie]|avvenuto con successo|inserit[aoie]|effettuata|giunt[aoie]|abbiamo (la tua|il tuo)|in (fase di )?valutazione|accolta|(ricevut|inviat|registrat|trasmess|inoltrat|pervenut|arrivat|acquisit|presentat|consegnat|completat|protocollat)[aoie]|pres[ao] in carico|(confermiamo la|avvenuta) ricezione|a buon fine|e partita|nelle (nostre )?mani|in viaggio',
  thanks: [
    '(felici|lieti) che( \\w+){1,2} (fatto domanda|candidat[oa])|grazie( \\w+){0,10} (mandato|inviato) (il|la)( \\w+)? (curriculum|cv|candidatura)|(grazie|ringrazia\\w*)( \\w+){0,3} (per la candidatura|della candidatura|aver fatto domanda)|bello che ti sia candidat[oa]|(grazie|ringrazia\\w+)( \\w+){0,8}? (esser[tsv]i candidat[oaie]|candidar[ts]i)',
    '(grazie|ringrazia\\w+)( \\w+){0,3} (per|della|di)( \\w+){0,4}? (la |il )?(tua|sua|vostra|tuo|suo|la) (candidatura|curriculum|cv)|(ti sei|si e) candidat[oa]',
  ],
  hedges:
    'quasi|newsletter|avvis[oi]|se(?!$)|quando|una volta|dopo|finche|appena(?= (avremo|sara))|prima|affinche|perche|sara|verra|sia|essere|viene|avremo|gia|precedente|tutti|coloro',
  denies: 'non|mai|nessun[ao]?|niente|nulla|ne|senza|impossibile',
  warns: [
    'solo|soltanto|ancora|di nuovo|nuovamente|ripet\\w+|attesa|attend\\w+|sospes[oaie]|coda',
    'devi|serve|bisogna|necessari[oa]|obbligatori\\w*|chius[oaie]|terminat\\w+|conclus\\w+|copert\\w+|assegnat\\w+|esaurit\\w+|oltre|limite|problem[ai]|manutenzione|acced\\w+|account|pagamento|clicc?a?\\w*|(via|per) (e ?mail|posta)',
  ],
  contradicts:
    '(solo|esclusivamente) (via|tramite|quando)|in mancanza|interrott[ao]|purtroppo|sfortunatamente|spiac\\w+|dispiace|scus\\w+|ops|tuttavia|pero|ma|invece|parzial\\w+|in parte|(?<!non )(devi|deve|dovra\\w*|occorre|bisogna)|non ancora|solo dopo|manca\\w*|incomplet\\w+|vuot[oaie]|pers[oaie]|eliminat\\w+|cancellat\\w+|scadut\\w+|oltre il termine|supera\\w*|tropp\\w+|spam|sospett\\w+|simul\\w+|demo|illeggibile|danneggiat\\w+|fallit\\w+|iscrizione alla',
  handled:
    'elabor\\w+|salv\\w+|registr\\w+|memorizz\\w+|consider\\w+|inoltr\\w+|accett\\w+|valid\\w+|complet\\w+|apri\\w+|legger\\w*|caric\\w+|alleg\\w+|arriv\\w+|pervenut\\w+|ricevut\\w+|inviat\\w+|trasm\\w+|valut\\w+|dat[oi]|real\\w+|buon fine',
  nextSteps:
    'recruit\\w+|settiman[ae]|giorni|processo|offerte|posizioni|domande|ricerca|step|esamin\\w+|valut\\w+|analizz\\w+|legg\\w+|vision\\w+|\\w*contatt\\w+|chiam\\w+|scriv\\w+|rispo\\w+|riscontro|notizie|sapere|aggiorn\\w+|sent\\w+|passi|selezion\\w+|colloqui\\w*|conferma|copia|riferimento|segu\\w+|fortuna|lupo|saluti|interesse|fiducia|felici|lieti|intanto|frattempo|scopri\\w*|privacy|grazie|ringrazia\\w+|presto|breve|profilo|torna|team',
  smallPrint: [
    'non e obbligatorio|per problemi|terremo|truff\\w+|ammessi|spese di|problemi tecnici|ghosting|non sempre|non costituisce|seconda volta|(agosto|festivita)|^(se|qualora|in caso|nel caso|in assenza|per qualsiasi|per (eventuali )?domande)|non (esit\\w+|ricev\\w+)|(cartella|nello|lo) spam|indesiderata|(candidat|profil)i (idonei|selezionati|in linea|ritenuti)|(rispondere|riscontro|risposta)( \\w+){0,4} (tutt[ie]|ciascun\\w*|ogn\\w+|individual\\w+|personal\\w+)|non (e necessario|serve|occorre|devi fare)|nient altro|nessun altra|vediamo l ora',
    'modific\\w+|mai (pagamenti|denaro)|chieder\\w+ mai|facoltativ\\w+|(conserv|cancell)\\w+( \\w+){0,6} (mesi|ann[oi])|ferie|uffici|(conferma|copia|riepilogo|contatt\\w+)( \\w+){0,6} (via|per) e ?mail|grazie ancora|ancora grazie|chiudere (questa|la)',
  ],
  unfinished: [
    '(conferm|verific|convalid|attiv)(a|i|are|ato) (la tua|il tuo|la sua|il suo|l) (e ?mail|indirizzo|candidatura|account|identita)|(link|codice) di (conferma|verifica|attivazione|sicurezza)|(sul|il) link|ci (siamo|sei) quasi|quasi (fatto|finito)|ultimo pass\\w+|per (completare|finalizzare|concludere|convalidare)|pass\\w+ (?<step>\\d+) di (?!\\k<step>)\\d+',
    'bozza|non (chiudere|aggiornare)|captcha|un robot',
  ],
  voided: [
    '^anteprima|non e( ancora)? pubblicat[oa]|troppo tardi|(modalita|sito|ambiente|versione|modulo|pagina) (di )?(test|prova|demo\\w*|anteprima)|e( solo)? una? (test|prova|demo|anteprima|esempio|simulazione)|sessione|in manutenzione',
    '(scartat|ignorat|bloccat|rifiutat|respint|ritirat|annullat|esclus|restituit|rimandat|duplicat)[aoie]|quarantena|come spam',
  ],
  reviews:
    '(controll|verific|verifich|rived|ricontroll)[ai] (i tuoi|i suoi|la tua|la sua|le tue|i) (dati|risposte|candidatura|informazioni)|(premi|su|clicca) (conferma|invia)|pronta per',
  declares: 'cliccando|confermando|inviando|dichiar[oia]|accett[oia]|acconsent\\w+|autorizz[oia]',
  confirmButton: '(conferma|invia)( e invia)?( (la )?(candidatura|domanda))?( ora)?',
};

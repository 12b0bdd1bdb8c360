import type { Wording } from './wording.js';

export const french: Wording = {
  offline:
    '(offre|poste|annonce)( \\w+){0,4} (n est plus (disponible|active|en ligne)|a ete pourvue?|a expire)',
  refused: 'pas (pu )?(ete |etre )?(envoyee?|transmise|enregistree)|deja postule',
  invalid: 'invalide|(est|champ) (obligatoire|requis)',
  broke: 'erreur|echec|reessayer',
  supposes: 'si|une fois|lorsque',
  asksToLogIn: 'connectez vous',

  common:
    'de|des|un|une|est|pas|dans|sur|nos|vos|au|du|votre|vous|nous|le|les|ete|bien|merci|pour|et|ta|avons',
  application:
    'curriculum|demande (d alternance|de stage)|(votre|ta) reponse a (l|notre) (offre|annonce)|demande d emploi|(vos|tes) documents|candidature|postulation|cv|dossier',
  arrived:
    'on a (bien )?(ta|votre)|vient d etre \\w+|a maintenant (ton|votre)|prenons bonne note|figure desormais|ajoutee? a|integree? a|finalisee|remise?s?|acheminee?|atterri\\w*|confirm\\w+ l enregistrement|venons de recevoir|adressee?s?|validee|deroule avec succes|reception de|effectuee|recue?s?|envoyee?s?|transmise?s?|enregistree?s?|soumise?|deposee?|parvenue?s?|arrivee?|prise? en compte|receptionnee?|(accusons|bonne|confirmons la) reception|est (bien )?partie|entre (les|nos|de bonnes) mains|ven(ez|s) d envoyer|viens d envoyer',
  thanks: [
    '(mercis?|remerci\\w+)( \\w+){0,12} fait parvenir votre (cv|candidature)|(ravie?s?|heureux|contents) que( \\w+){1,2} (postule|candidate)|(venez|viens) de postuler|mercis d avoir (postule|candidate)|(mercis?|remerci\\w+)( \\w+){0,2} (pour|de) l envoi de (votre|ton) cv|(mercis?|remerci\\w+)( \\w+){0,4}? (pour|de)( l envoi de| nous avoir \\w+| avoir \\w+)? (votre|ta|cette) (candidature|postulation)',
    '(merci|remerci\\w+)( \\w+){0,3} (d avoir|pour avoir|de nous avoir)( \\w+){0,5} (postuler?|candidater?|(votre|ta|ton) (candidature|cv))|(vous avez|tu as)( bien)? (postule|candidate)',
  ],
  hedges:
    'presque|newsletter|alertes?|(des|a) reception|si|une fois|lorsque|des que|quand|apres|avant|pour que|afin|sera|seront|soit|etre|aura|aurons|deja|precedente|celles|ceux',
  denies: 'pas|ne|n|non|aucune?|jamais|ni|rien|sans|impossible',
  warns: [
    'seule?(ment)?|uniquement|partie(l\\w*)|encore|reste|nouveau|recommenc\\w+|attente|patient\\w+',
    'faut|necessaires?|requise?|obligatoires?|manqu\\w+|clos\\w*|cloturee?s?|fermee?s?|terminee?s?|pourvue?s?|complet|suspendue?s?|gelee?s?|hors|problemes?|incident|indisponible|desactivee?|maintenance|connect\\w+|un compte|frais|paiement|clique[rz]?|par (e ?mail|courriel|courrier)',
  ],
  contradicts:
    'seule?s( \\w+){0,6} (recevables|accepte\\w+)|uniquement (par|via|apres)|faute d\\w?|effacer|interrompue?|coupee|malheureusement|helas|desolee?s?|regret\\w*|excus\\w+|navree?s?|oups|cependant|toutefois|neanmoins|mais|plutot|partiel\\w*|en partie|devez|dois|doit|il (vous |te )?(faut|reste)|qu apres|manque|manquante?s?|incomple\\w+|vides?|perdue?s?|supprimee?s?|effacee?s?|expiree?|depass\\w+|hors delai|trop|spam|suspecte?|simul\\w+|demo|illisible|corrompu|echoue|abonn\\w+',
  handled:
    'trait\\w+|enregistr\\w+|sauvegard\\w+|conserv\\w+|en compte|transm\\w+|accept\\w+|valid\\w+|valable|complet\\w*|finalis\\w+|ouv\\w+|lire|lue?|recue?s?|parvenu\\w*|envoy\\w+|etudi\\w+|examin\\w+|donnees?|reel\\w*|abouti\\w*|recevable|recrutons',
  nextSteps:
    'equipes?|recrut\\w+|semaines?|jours|processus|offres|postes|questions|rappel\\w+|etudi\\w+|etude|exam\\w+|analys\\w+|li(re|rons|sons|t)|regard\\w+|trait\\w+|\\w*contact\\w*|revien\\w+|revenons|repon\\w+|retour|nouvelles|informe\\w*|courant|suite|etapes?|entretiens?|entrevues?|appel\\w*|confirmation|accuse|copie|reference|suiv\\w+|chance|cordialement|salutations|interet|confiance|hate|ravie?s?|attendant|decouv\\w+|mentions|merci|remerci\\w+|bientot|rapidement|delais?|profil',
  smallPrint: [
    'par telephone|sans robot|des spams|equite|mentions legales|accessibilite|frais de deplacement|fraud\\w+|arnaques?|pas (de )?(reponse|nouvelles)|pas retenue|pas de panique|ne vaut pas|renouveler|^(si|s il|en cas|en l absence|a defaut|pour toute)|sans (reponse|nouvelles?|retour)|hesite[sz]?|(vos|tes|dossier|les) (spams?|courriers indesirables)|seule?s les (candidat\\w*|personnes|profils)|(repondre|reponse|retour)( \\w+){0,4} (chacun\\w*|tou\\w+|chaque|individu\\w+|personn\\w+)|repond a tou\\w+|inutile|rien (d autre |de plus )?a faire|aucune (autre )?(action|demarche)|pas (necessaire|besoin)',
    'modifi\\w+|demander\\w* jamais|jamais de (frais|paiement)|facultati\\w+|(conserv|supprim)\\w+( \\w+){0,6} (mois|ans?)|bureaux|conges|manquerons pas|(confirmation|accuse|copie|recapitulatif|contact\\w*)( \\w+){0,6} par (e ?mail|courriel)|merci encore|encore merci|fermer cette',
  ],
  unfinished: [
    '(confirme|valide|verifie|active)[rz]? (votre|ton|ta) (adresse|e ?mail|candidature|compte|identite)|(lien|code) (de |d )(confirmation|validation|verification|activation|securite)|sur le lien|validation de|presque|derniere etape|plus qu une|(finaliser|terminer|completer|valider) (votre|ta|la) candidature|etape (?<step>\\d+) sur (?!\\k<step>)\\d+',
    'brouillon|(re|a nouveau )(postuler|envoyer)|renvoye[rz]|ne (fermez?|quittez?) pas|captcha|un robot',
  ],
  voided: [
    '^(apercu|previsualisation)|pas( encore)? publiee?|apres la (date limite|cloture) et|trop tard|(mode|site|environnement|version|formulaire|page) (de |d )?(test|demo\\w*|apercu|essai|recette|previsualisation)|(est|agit d) une? (test|demo\\w*|apercu|exemple|simulation)|session|en maintenance',
    'ignoree?s?|bloquee?s?|rejetee?s?|refusee?s?|retiree?|annulee?|ecartee?s?|retournee?|renvoyee?|quarantaine|doublon|comme (spam|indesirable)',
  ],
  reviews:
    '(verifie|relise|reli|controle)[zs]? (vos|tes|votre|ta|les) (informations|donnees|reponses|candidature|coordonnees)|sur (confirmer|envoyer|valider)|prete a',
  declares: 'en (cliquant|confirmant|validant|envoyant)|declare\\w*|certifie\\w*|accepte\\w*|consen\\w+',
  confirmButton: '(confirmer|valider|envoyer|soumettre)( et envoyer)?( (ma|la|votre) candidature)?',
};

import type { Wording } from './wording.js';

export const portuguese: Wording = {
  offline:
    '(vaga|oferta|anuncio)( \\w+){0,4} ((ja nao|nao) (esta|se encontra)( mais)? (disponivel|ativ[ao])|expirou|(foi|esta) (encerrad|preenchid)[ao])',
  refused: 'nao (foi )?(possivel )?(enviar|enviad[ao]|submetid[ao])|ja se candidatou',
  invalid: 'invalid[oa]|(e|campo) obrigatorio',
  broke: 'erro|falh(a|ou)|tente novamente',
  supposes: 'se(?! candidatar)|caso|quando|assim que|apos|sera',
  asksToLogIn: '(faca login|inicie sessao) para',

  common:
    'de|da|do|que|por|para|um|uma|os|as|no|na|ao|seu|sua|tua|foi|o|voce|obrigad[oa]|com|sucesso|recebemos|pela|nao|nossa|em|e',
  application:
    '(seus|teus) documentos|candidatura|inscricao(?! confirmada)|aplicacao|curriculo|cv|documentacao',
  arrived:
    'registr?amos|entregues|rececionados|inserid[ao]|protocolad[ao]|formalizada|pous(ou|ar)|ja ca esta|acab\\w+ de receber|submeteste|submeteu|remetid[ao]s?|chegaram|deu entrada|seguiu para|rece(p)?cionad[ao]|(recebid|enviad|submetid|(?<!correio )registad|(?<!correio )registrad|encaminhad|concluid|efetuad|realizad|confirmad|cadastrad|finalizad)[ao]s?|entregue|recebemos|recebeu|chegou|enviou|enviaste|(acusamos|confirmamos)( a| o)?( boa)? (rececao|recepcao|recebimento)|ja (temos|esta (com|conosco|connosco))|(nas|em boas) maos|a caminho',
  thanks: [
    'obrigad[oa] por( \\w+)? concorr\\w+|agradece a (sua|tua) candidatura|(obrigad[oa]|agradecemos|valeu)( \\w+){0,8}? (candidatar(es)?|candidatado|se inscrever)',
    '((obrigad[oa]|valeu)( \\w+){0,3} (pel[ao]|por)|agradecemos)( \\w+){0,4}? ((sua|tua|seu|teu) )?(candidatura|inscricao|curriculo|cv)|se candidatou|candidatou se|candidataste te|voce esta inscrit[oa]',
  ],
  hedges:
    'feira|evento|quase|^se|caso|quando|assim que|logo que|apos|depois|antes|para que|sera|seja|ser|sendo|for|so|tinhamos|haviamos|anterior\\w*|todos|todas|newsletter|alertas?',
  denies: 'nao|nunca|nenhuma?|nada|nem|sem|impossivel',
  warns: [
    'entretanto|apenas|somente|so|ainda|de novo|novamente|outra vez|aguard[ea]|espera|pendentes?|fila',
    'tem (de|que)|precis\\w+|necessari[oa]|obrigatori\\w+|encerr\\w+|fech(ou|ad\\w+)|termin(ou|ad\\w+)|preenchid\\w+|esgotad\\w+|suspens\\w+|pausad\\w+|congelad\\w+|fora|limite|problemas?|indisponivel|manutencao|sessao|login|uma conta|pagamento|taxa|clique|clica|por (e ?mail|correio)',
  ],
  contradicts:
    '(apenas|somente) (por|pelo|apos|quando)|interrompid[ao]|caiu|infelizmente|lament\\w+|desculp\\w+|sentimos|ops|ups|contudo|porem|entanto|mas|em vez|parcial\\w*|deves?|devera\\w*|tem (de|que)|(?<!nao )precisa (de )?\\w+r|ainda nao|so (apos|depois|sera)|falta\\w*|incomplet\\w+|vazi[oa]s?|perdid\\w+|eliminad\\w+|apagad\\w+|excluid\\w+|expir\\w+|fora do prazo|excede\\w*|demasiad\\w+|spam|suspeit\\w+|simul\\w+|demo|ilegivel|corrompid\\w+|subscri\\w+',
  handled:
    'process\\w+|guard\\w+|salv\\w+|grav\\w+|regist\\w+|armazen\\w+|consider\\w+|encaminh\\w+|aceit\\w+|valid\\w+|conclu\\w+|complet\\w+|abrir|ler|anex\\w+|cheg\\w+|receb\\w+|envi\\w+|submet\\w+|analis\\w+|avali\\w+|dados?|rea(l|is)',
  nextSteps:
    'recrut\\w+|selecao|semanas?|dias|vagas|ofertas|oportunidades|duvidas|analis\\w+|avali\\w+|ler|\\w*contac?t\\w+|lig\\w+|respo\\w+|retorn\\w+|noticias|novidades|avis\\w+|inform\\w+|passos|etapas|processo|entrevistas?|confirmacao|comprova\\w+|copia|referencia|protocolo|acompanh\\w+|sorte|torce\\w*|cumprimentos|atenciosamente|interesse|confianca|feliz\\w*|enquanto|entretanto|conhe\\w+|sig\\w+|privacidade|obrigad[oa]|agradec\\w+|breve\\w*|perfil|voltar|equip[ae]|time',
  smallPrint: [
    'sem problemas|feedback|facultativ[oa]|admitid[oa]s|fraud\\w+|golpes?|gratuit[oa]s?|nunca (cobra|pede)\\w*|nem sempre|nao garante|e so (avisar|aguardar|esperar)|^(se|caso|em caso|na ausencia|para qualquer)|nao hesites?|(pasta|caixa) de spam|o spam|lixo eletronico|(candidat|pesso|perfi)\\w+ (pre )?selecionad\\w+|(responder|resposta|retorno)( \\w+){0,4} (tod[ao]s|cada|individual\\w*|pessoal\\w*)|nao (e (necessario|preciso)|precisas?)|mais nada|nada mais|agora e so',
    'alter\\w+|edit\\w+|nunca (pede|pedi|solicita|cobra)\\w*|nao cobra\\w*|opcional|(conserva|elimina|guarda|manti|mante|armazena)\\w+( \\w+){0,8} (meses|anos?)|ferias|recesso|(confirmacao|copia|contac?t\\w+|avisa\\w+|novidades)( \\w+){0,6} por e ?mail|obrigad[oa] (de novo|novamente)|fechar esta',
  ],
  unfinished: [
    'para formalizar|(confirm|verific|verifiqu|valid|ativ)(a|e|ar|ares) (o |a )?(seu|sua|teu|tua) (e ?mail|endereco|candidatura|inscricao|conta|identidade)|(link|ligacao|codigo) de (confirmacao|verificacao|ativacao|seguranca)|(no|o) link|na ligacao|quase (la|pronto)|ultim[oa] (passo|etapa)|mais um passo|para (completar|finalizar|concluir|terminar|validar)|(passo|etapa) (?<step>\\d+) de (?!\\k<step>)\\d+',
    'rascunho|nao (feches?|atualizes?)|captcha|um robo',
  ],
  voided: [
    '^(pre visualizacao|previa)|nao (esta |foi )?publicad[oa]|tarde demais|(modo|site|ambiente|versao|formulario|pagina) (de )?(testes?|demo\\w*|pre visualizacao|homologacao)|e( apenas| so)? uma? (teste|demo\\w*|pre visualizacao|previa|exemplo|simulacao)|sessao expir\\w+|em manutencao',
    '(descartad|ignorad|bloquead|rejeitad|recusad|retirad|anulad|cancelad|desconsiderad|devolvid|duplicad)[ao]s?|quarentena|como spam',
  ],
  reviews:
    '(revej|revis|confir|verific|verifiqu|confer)[ae] (os |as |a )?(seus|suas|teus|tuas|sua|tua) (dados|respostas|candidatura|informacoes)|em (confirmar|enviar|submeter)|pronta para',
  declares: 'ao (clicar|confirmar|enviar)|declar[oa]|aceit[oa]|concord[oa]|autoriz[oa]',
  confirmButton:
    '(confirmar|enviar|submeter)( e (enviar|submeter))?( (a |minha )?(candidatura|inscricao))?( agora)?',
};

import type { Wording } from './wording.js';

export const portuguese: Wording = {
  offline:
    '(vaga|oferta|anuncio)( \\w+){0,4} ((ja nao|nao) (esta|se encontra)( mais)? (disponivel|ativ[ao])|expirou|(foi|esta) (encerrad|preenchid)[ao])',
  confirmed: [
    '(obrigad[oa]|agradecemos)( \\w+){0,2} ((pela |a )?(sua|tua) candidatura|por (se|te) candidatar(es)?)',
    '(candidatura|inscricao)( \\w+){0,3} (enviada|recebida|submetida|registada)|recebemos (a )?(sua|tua) (candidatura|inscricao)',
  ],
  thanked: 'obrigad[oa]',
  thanksPath: 'obrigado',
  refused: 'nao (foi )?(possivel )?(enviar|enviad[ao]|submetid[ao])|ja se candidatou',
  invalid: 'invalid[oa]|(e|campo) obrigatorio',
  broke: 'erro|falh(a|ou)|tente novamente',
  unfinished: 'confirme (o |a )?(seu|sua) (e ?mail|candidatura)|rascunho (salvo|guardado)',
  asksToLogIn: '(faca login|inicie sessao) para',
  supposes: 'se(?! candidatar)|caso|quando|assim que|apos|sera',
  denies: 'nao',
};

import type { Wording } from './wording.js';

export const spanish: Wording = {
  offline:
    '(oferta|vacante|puesto)( \\w+){0,4} (ya no esta (disponible|activa)|ha (caducado|expirado|sido cubiert[ao])|esta cerrada)',
  confirmed: [
    'gracias por (postular\\w*|aplicar|(tu|su) (candidatura|solicitud|postulacion))',
    '(candidatura|solicitud|postulacion)( \\w+){0,3} (enviada|recibida)|recibido (tu|su) (candidatura|solicitud|postulacion)',
  ],
  thanked: 'gracias',
  thanksPath: 'gracias',
  refused: 'no (se )?(ha |pudo )?(podido |sido |fue )?(enviar|enviad[ao]|procesar)',
  invalid: 'no (es )?valid[oa]|(es|campo) obligatorio',
  broke: 'intentalo de nuevo',
  unfinished: 'confirma tu (correo|candidatura)|borrador guardado',
  asksToLogIn: 'inicia sesion',
  supposes: 'si|cuando|una vez|hasta',
  denies: 'no',
};

import type { Wording } from './wording.js';

export const spanish: Wording = {
  offline:
    '(oferta|vacante|puesto)( \\w+){0,4} (ya no esta (disponible|activa)|ha (caducado|expirado|sido cubiert[ao])|esta cerrada)',
  refused: 'no (se )?(ha |pudo )?(podido |sido |fue )?(enviar|enviad[ao]|procesar)',
  invalid: 'no (es )?valid[oa]|(es|campo) obligatorio',
  broke: 'intentalo de nuevo',
  supposes: 'si|cuando|una vez|hasta',
  asksToLogIn: 'inicia sesion',

  common:
    'lo|en|de|que|por|para|un|una|las|del|te|le|se|tu|su|el|la|hemos|gracias|ha|y|con|ya|los|solicitud|correctamente|nuestro',
  application:
    'autocandidatura|(tus|sus) antecedentes|instancia|(tus|sus) documentos|candidatura|solicitud|postulacion|aplicacion|inscripcion|curriculum|curriculo|cv|hoja de vida|documentacion',
  arrived:
    'se realizo|tenido entrada|tenemos (tu|su)|acabas? de enviar|registramos|obra en|acaba de llegar|se (recibio|remitio)|anadid[ao]|trasladad[ao]|radicad[ao]|aterriza\\w+|hecho llegar|llegaron|acabamos de recibir|en nuestro poder|se (entrego|registro|presento|completo)|ya esta (con|en)|incorporad[ao]|recepcionad[ao]|realizad[ao]|(recibid|enviad|registrad|presentad|remitid|entregad|completad|ingresad)[ao]s?|recibimos|recibio|registro (correctamente|con)|se envio|enviaste|llegado|llego|(acusamos|confirmamos)( el| la)? (recibo|recepcion)|ya (tenemos|tiene)|en (nuestras |buenas )?manos|exitosa|en camino|realizada con exito',
  thanks: [
    '(agradecemos|alegria|alegra|gracias por) que( \\w+){1,2} (solicitado|postulado|aplicado)|gracias( \\w+){0,3} por (solicitar (el|este)|apuntar[ts]e a)|(gracias|agradecemos)( \\w+){0,8}? (postular\\w*|aplicar|inscribir[ts]e|haber\\w* (postulado|aplicado|inscrito))',
    '(gracias( \\w+){0,3} por|agradecemos)( \\w+){0,5}? (tu|su) (candidatura|solicitud|postulacion|aplicacion|curriculum|cv|hoja de vida)|(te has|se ha|has) (inscrito|postulado|aplicado)|postulaste|aplicaste|te inscribiste|estas inscrit[oa]',
  ],
  hedges:
    'casi|si|cuando|una vez|hasta|en cuanto|tan pronto|tras|antes|para que|sera|sea|ser|siendo|quede|haya|habiamos|anterior\\w*|previa\\w*|todas|todos|suscri\\w+|boletin|newsletter|alertas?',
  denies: 'no|nunca|ningun[ao]?|nada|ni|sin|tampoco|imposible',
  warns: [
    'solo|solamente|unicamente|aun|todavia|de nuevo|nuevamente|otra vez|vuelv[ae]|espera|pendientes?|cola',
    'necesit\\w+|necesari[oa]|obligatori\\w+|vencid\\w+|cerr(o|ad\\w+)|finaliz(o|ad\\w+)|termin(o|ad\\w+)|cubiert\\w+|pausad\\w+|suspendid\\w+|congelad\\w+|fuera|limite|problemas?|incidencia|fall(o|ado|id\\w+)|mantenimiento|sesion|una cuenta|pago|clic|pulsa|pulse|por (correo|e ?mail)',
  ],
  contradicts:
    '(solo|unicamente) (despues|cuando|tras|por|se acepta\\w*)|interrump\\w+|se corto|lamenta\\w+|desafortunadamente|desgracia\\w*|sentimos|disculp\\w+|vaya|ups|embargo|obstante|pero|aunque|en su lugar|parcial\\w*|debes?|debera\\w*|tienes? que|aun no|todavia no|falta\\w*|incomplet\\w+|vaci[oa]s?|perdid\\w+|eliminad\\w+|borrad[oa]s?|caducad\\w+|expirad\\w+|fuera de plazo|supera\\w*|demasiad\\w+|spam|sospechos\\w+|simul\\w+|demo|ilegible|danad[oa]|fall(o|ado|id\\w+)|suscri\\w+',
  handled:
    'proces\\w+|tramit\\w+|guard\\w+|registr\\w+|almacen\\w+|en cuenta|consider\\w+|acept\\w+|admit\\w+|valid\\w+|complet\\w+|abrir\\w*|leer\\w*|adjunt\\w+|lleg\\w+|recib\\w+|envi\\w+|evalu\\w+|valor\\w+|datos?|real\\w*',
  nextSteps:
    'equipo|reclut\\w+|seleccion|semanas?|dias|procesos|ofertas|vacantes|dudas|preguntas|en cuenta|ilusion|revis\\w+|evalu\\w+|valor\\w+|estudi\\w+|analiz\\w+|leer\\w*|contact\\w+|comunic\\w+|llam\\w+|escrib\\w+|respond\\w+|respuesta|noticias|avis\\w+|inform\\w+|tanto|dira|pasos|proceso|entrevistas?|confirmacion|copia|referencia|segu\\w+|sigu\\w+|suerte|exito|saludos?|atentamente|interes|confia\\w+|alegra|encanta\\w*|mientras|descubr\\w+|conoc\\w+|privacidad|gracias|agradec\\w+|pronto|breve\\w*|perfil|volver',
  smallPrint: [
    'te avisaremos cuando|voluntari[ao]|por duplicado|un si o un no|nunca (te |le )?(cobra|pide|solicita)\\w*|solo (contact|nos pondremos|se contact|llamar)\\w*|oficinas?|agosto|fraud\\w+|estafas?|gratuit[oa]s?|admitid[oa]s|ghosting|no siempre|sin problemas|^(si|en caso|de no|ante cualquier|para cualquier)|no (dudes?|dude)|(carpeta|bandeja) de (spam|correo)|no deseado|preseleccionad\\w+|(candidat|person|perfil)\\w+ (seleccionad|que)\\w*|(responder|contestar|respuesta)( \\w+){0,4} (tod[ao]s|cada|individual\\w*|personal\\w*)|no (es necesario|hace falta|necesitas?)|nada mas',
    'modific\\w+|editar\\w*|ningun (costo|coste|pago)|nunca (te |le )?(pedi|solicita|cobra)\\w+|opcional|(conserva|elimina|guarda)\\w+( \\w+){0,6} (meses|anos?)|vacaciones|lentos|(confirmacion|copia|contact\\w+|avisa\\w+)( \\w+){0,6} por (correo|e ?mail)|gracias de nuevo|cerrar esta',
  ],
  unfinished: [
    '(confirm|verific|verifiqu|valid|activ)(a|e|ar|es) (tu|su) (correo|e ?mail|candidatura|solicitud|postulacion|cuenta|direccion|identidad)|(enlace|codigo) de (confirmacion|verificacion|activacion|seguridad)|el enlace|ya casi|casi (esta|listo|has)|ultimo paso|un paso mas|para (completar|finalizar|terminar|validar)|paso (?<step>\\d+) de (?!\\k<step>)\\d+',
    'borrador|no (cierres?|actualices?)|captcha|un robot',
  ],
  voided: [
    '^vista previa|hasta publicar|demasiado tarde|(modo|sitio|entorno|version|formulario|pagina) (de )?(pruebas?|demo\\w*|vista previa)|es( solo)? una? (prueba|demo\\w*|vista previa|ejemplo|simulacion)|sesion ha|en mantenimiento',
    '(descartad|ignorad|bloquead|rechazad|retirad|anulad|cancelad|(?<!admitid[oa]s y )excluid|devuelt|duplicad)[ao]s?|cuarentena|como spam',
  ],
  reviews:
    '(revis|comprueb|verific|verifiqu)[ae] (tus|sus|tu|su|los) (datos|respuestas|solicitud|candidatura|informacion)|(pulsa|pulse|en|presiona) (confirmar|enviar)|lista para',
  declares: 'al (pulsar|hacer clic|confirmar|enviar)|declar[oa]s?|acept[oa]s?|consient\\w+|autoriz[oa]s?',
  confirmButton: '(confirmar|enviar)( y enviar)?( (mi |la )?(solicitud|candidatura|postulacion))?( ahora)?',
};

import { codeOf, messageOf } from '../../core/errors.js';

export const TRUST_THE_CA =
  "If a private CA issued it, start Syncline with NODE_EXTRA_CA_CERTS set to that CA's PEM file";

export function isUntrustedCertificate(error: unknown): boolean {
  // Nodemailer replaces the code and keeps the message.
  return /self.signed|unable.to.(get.(local.)?issuer|verify.(leaf|the first))/i.test(
    `${codeOf(error)} ${messageOf(error)}`,
  );
}

/** The message of a failed connection, with the remedy if a certificate's issuer is unknown. */
export function explainFailure(error: unknown): string {
  const message = messageOf(error);
  return isUntrustedCertificate(error) && !message.includes(TRUST_THE_CA)
    ? `its certificate is not trusted (${message}). ${TRUST_THE_CA}`
    : message;
}

import { Refusal } from '../../kit/requests.js';

export const unauthorized = () =>
  new Refusal({ status: 401, body: { message: 'Unauthorized', errors: ['Token could not be decoded.'] } });

export const forbidden = () => new Refusal({ status: 403, body: { message: 'Forbidden' } });

export const notFound = () => new Refusal({ status: 404, body: { message: 'Resource not found' } });

/** An entry is a sentence, or a field with what is wrong with it. */
export const unprocessable = (...errors: (string | Record<string, string>)[]) =>
  new Refusal({ status: 422, body: { message: 'Unprocessable Content', errors } });

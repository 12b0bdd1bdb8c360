// What a provider definition of your own is made of. See docs/custom-providers.md.

export { z } from 'zod';
export * as ats from '../core/unified/ats.js';
export * as hris from '../core/unified/hris.js';
export * as lms from '../core/unified/lms.js';
export type { ApiRequest, ProviderApi } from './engine/api.js';
export { badResponse, ProviderError } from './engine/errors.js';
export * as fields from './engine/fields.js';
export { inOnePage, inPasses, nextLink, oneByOne, restartingOnRefusal } from './engine/paging.js';
export { defineProvider, type Model, type Page, type PageRequest, type Provider } from './engine/provider.js';
export { epochHeaders, fixedRate } from './engine/rate-windows.js';
export { readJson } from './engine/responses.js';
export { hmacOf, secretsMatch } from './engine/signatures.js';
export { all, each, many, mapping, one, view } from './engine/unified.js';
export { creating, unifiedWrites, withFiles } from './engine/unified-writes.js';
export { defineWrite } from './engine/writes.js';
export { basicAuth } from './http/headers.js';

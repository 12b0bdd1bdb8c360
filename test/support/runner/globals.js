/** Stands for `@jest/globals`, which works only inside Jest's sandbox. */
import { spyOn } from 'jest-mock';

export { expect } from 'expect';
export { afterAll, afterEach, beforeAll, beforeEach, describe, test } from 'jest-circus';
export const jest = { spyOn };

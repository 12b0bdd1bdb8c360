/**
 * The code that runs in the page. It travels there as source text, so in this folder every top-level name
 * is exported, and is a function, a pattern, an empty map or plain data.
 */
export * from './actions.js';
export * from './banners.js';
export * from './buttons.js';
export * from './census.js';
export * from './controls.js';
export * from './dates.js';
export * from './dom.js';
export * from './dropdowns.js';
export * from './embedded.js';
export * from './fields.js';
export * from './forms.js';
export * from './groups.js';
export * from './labels.js';
export * from './layout.js';
export * from './obstacles.js';
export * from './read-back.js';
export * from './repeaters.js';
export * from './required.js';
export * from './rows.js';
export * from './selectors.js';
export * from './sending.js';
export * from './settle.js';
export * from './skins.js';
export * from './text.js';
export * from './uploads.js';
export * from './visibility.js';
export * from './words.js';

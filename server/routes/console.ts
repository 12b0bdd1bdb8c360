import type { App, ServerDependencies } from '../dependencies.js';

export function consoleRoutes(_app: App, _deps: ServerDependencies): void {}

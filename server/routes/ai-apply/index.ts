import type { App, ServerDependencies } from '../../dependencies.js';

export function aiApplyRoutes(_app: App, _deps: ServerDependencies): void {}

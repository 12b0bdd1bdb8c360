import type { Provider } from './engine/provider.js';
import { feed } from './feed/provider.js';
import { greenhouseBoard } from './greenhouse/board.js';
import { kadoa } from './kadoa/provider.js';
import { kombo } from './kombo/provider.js';

export const BUILT_IN_PROVIDERS: Provider[] = [kombo, greenhouseBoard, feed, kadoa];

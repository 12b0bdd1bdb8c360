export { createClock, DAY_MS, type Clock, type TimeSource } from './clock.js';
export type { FaultRule, Hold } from './faults.js';
export type { Handler, Reply, SandboxRequest } from './http.js';
export { createRandom, type Random } from './random.js';
export { createRateLimiter, type RateLimit } from './rate-limiter.js';
export { startServer, type SandboxServer } from './server.js';

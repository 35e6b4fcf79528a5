/** Sweeps across machines. This entry needs Node, bullmq and ioredis; the package's root does not. */
export type { RedisConnection } from "./studies/sweeps/redis/connection.ts";
export { onRedis } from "./studies/sweeps/redis/on-redis.ts";
export { serveStudy } from "./studies/sweeps/redis/serve-study.ts";

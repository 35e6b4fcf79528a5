/** Sweeps across machines. This entry needs Node, bullmq and ioredis; the package's root does not. */
export { onRedis } from "./studies/sweeps/redis/on-redis.ts";
export { serveStudy } from "./studies/sweeps/redis/serve-study.ts";

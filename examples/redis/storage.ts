// A storage on Redis, through which the stores of several machines share one state.

import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { RedisClientType } from "redis";
// In your own project, this is "cereal-ts/store".
import type { StoreStorage } from "../../dist/cjs/store/index.js";

// Each script runs as one step, and only if the lock, KEYS[1], still holds the caller's token.
const IF_OWN = `if ARGV[1] ~= "" and redis.call("get", KEYS[1]) ~= ARGV[1] then return 0 end`;
const TELL = `redis.call("publish", KEYS[2] .. ":changed", "") return 1`;
const RENEW = `${IF_OWN} return redis.call("pexpire", KEYS[1], ARGV[2])`;
const UNLOCK = `${IF_OWN} return redis.call("del", KEYS[1])`;
const SET = `${IF_OWN} redis.call("set", KEYS[2], ARGV[2]) ${TELL}`;
const REMOVE = `${IF_OWN} redis.call("del", KEYS[2]) ${TELL}`;

/** `client` is connected. The lock of a process that dies expires after `lease` milliseconds. */
export function redisStorage(client: RedisClientType, lease = 10_000): Required<StoreStorage> {
  const tokens = new Map<string, string>();
  const run = (script: string, key: string, argument = "") =>
    client.eval(script, {
      keys: [`${key}:lock`, key],
      arguments: [tokens.get(key) ?? "", argument],
    });

  async function write(script: string, key: string, value?: string): Promise<void> {
    if (!(await run(script, key, value))) throw new Error("its lock has expired");
  }

  return {
    getItem: (key) => client.get(key),
    setItem: (key, value) => write(SET, key, value),
    removeItem: (key) => write(REMOVE, key),

    async lockItem(key, work) {
      const token = randomUUID();
      const options = { condition: "NX", expiration: { type: "PX", value: lease } } as const;
      while (tokens.has(key) || !(await client.set(`${key}:lock`, token, options)))
        await sleep(1 + 10 * Math.random());
      tokens.set(key, token);
      // If renewing or unlocking fails, the lock expires by itself.
      const renewal = setInterval(() => run(RENEW, key, `${lease}`).catch(() => {}), lease / 3);
      try {
        return await work();
      } finally {
        clearInterval(renewal);
        await run(UNLOCK, key).catch(() => {});
        tokens.delete(key);
      }
    },

    watchItem(key, onChange) {
      // A connection that subscribes can do nothing else. After an error it connects again by itself.
      const listener = client.duplicate().on("error", () => {});
      listener.unref();
      // Redis keeps no messages, so look again whenever some may have been missed.
      const subscribed = listener
        .connect()
        .then(() => listener.subscribe(`${key}:changed`, onChange))
        .then(() => (listener.on("ready", onChange), onChange()));
      subscribed.catch((error) => listener.isOpen && console.error(error));
      return () => void (listener.isOpen && listener.destroy());
    },
  };
}

// What the ESM and CommonJS copies of the package share, so that they act as one.

import { Turns } from "../core/turns.js";

const KEY = /* @__PURE__ */ Symbol.for("cereal-ts.thread");

/** The value that `make` gave when `name` was first asked for in this thread. */
export function shared<T>(name: string, make: () => T): T {
  const values = ((globalThis as { [KEY]?: Record<string, unknown> })[KEY] ??= {});
  return (values[name] ??= make()) as T;
}

export function sharedTurns(name: string): Turns<string> {
  return shared(name, () => new Turns<string>());
}

/** 24 random bits that tell this thread from others with its pid: workers, or other containers. */
export function threadTag(): number {
  // With the clock, since tests often fix Math.random. node:crypto is slow to load.
  return shared("tag", () => ((Math.random() * 2 ** 24) ^ process.hrtime()[1]) & 0xffffff);
}

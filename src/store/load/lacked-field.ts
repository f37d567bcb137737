// A field that old data lacked has today's default when the migration runs. `timeout *= 1000` must not
// apply to that, while `lives = 99` must stay. What tells them apart is that only the first reads it.

import { type PathStep, isObject } from "../../core/errors.js";

/** What lies at `path`, through own properties alone. */
export function valueAt(root: unknown, path: readonly unknown[]): unknown {
  const step = (value: unknown, key: unknown): unknown =>
    isObject(value) && Object.hasOwn(value, key as string)
      ? Reflect.get(value, key as string)
      : undefined;
  return path.reduce(step, root);
}

/** No conversion can have come of these. */
function isEmpty(value: unknown): boolean {
  if (!isObject(value)) return value === "" || value === null;
  const { length, size = length } = value as { length?: number; size?: number };
  return size === 0;
}

export class LackedField {
  /** The first is that of the default. */
  private writes = 0;
  private isRead = false;
  private current: unknown;
  private readonly isWatched: boolean;

  /** Call it just before `holder` gets the default. */
  constructor(
    private readonly holder: object,
    private readonly name: string,
  ) {
    const own = Object.getOwnPropertyDescriptor(holder, name);
    this.current = own?.value;
    const isOrdinary = own ? own.writable && own.enumerable : !(name in holder);
    this.isWatched =
      !!isOrdinary &&
      Reflect.defineProperty(holder, name, {
        enumerable: true,
        configurable: true,
        get: () => {
          this.isRead ||= this.writes === 1;
          return this.current;
        },
        set: (value) => {
          this.writes++;
          this.current = value;
        },
      });
  }

  /** Puts the default back, in the holder and in the object that `path` leads to in the migrated value. */
  restore(value: unknown, migrated: unknown, path: readonly PathStep[]): void {
    const { holder, name } = this;
    const isSeen = this.isWatched && this.writes > 0;
    if ((isSeen && !this.isRead) || isEmpty(value)) return;
    // A migration may reorder a list, so only its own object tells an item.
    const isInList = path.some((step) => typeof step !== "string");
    for (const object of [holder, isInList ? undefined : valueAt(migrated, path)])
      if (isObject(object) && Object.hasOwn(object, name)) Reflect.set(object, name, value);
  }

  stopWatching(): void {
    const { holder, name, current: value } = this;
    if (this.isWatched && Object.getOwnPropertyDescriptor(holder, name)?.get)
      Reflect.defineProperty(holder, name, { value, writable: true });
  }
}

interface ArgumentTree {
  made?: unknown;
  byObject?: WeakMap<object, ArgumentTree>;
  byPrimitive?: Map<unknown, ArgumentTree>;
}

// A hook may pass a length that it has just read; such arguments must not pile up for ever.
const MAX_PRIMITIVES = 1024;

const root: ArgumentTree = {};

function descend(from: ArgumentTree, key: unknown): ArgumentTree {
  const isWeak = typeof key === "function" || (typeof key === "object" && key !== null);
  const map = isWeak ? (from.byObject ??= new WeakMap()) : (from.byPrimitive ??= new Map());
  let branch = map.get(key as object);
  if (!branch) {
    branch = {};
    if (isWeak || from.byPrimitive!.size < MAX_PRIMITIVES) map.set(key as object, branch);
  }
  return branch;
}

/** Calls `make` once for each list of arguments, so that hooks can mention types cheaply. */
export function intern<A extends unknown[], R>(make: (...args: A) => R, ...args: A): R {
  let branch = descend(root, make);
  for (const argument of args) branch = descend(branch, argument);
  return (branch.made ??= make(...args)) as R;
}

/** As `intern`, for the commonest types, which have one argument: it takes a single look-up. */
export function memoize<K extends object, R>(make: (key: K) => R): (key: K) => R {
  const made = new WeakMap<K, R>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}

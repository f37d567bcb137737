// V8 forgets the layout of a class when its last instance is collected, and discards all optimized code
// that relied on it. A program that saves now and then would run cold each time, several times slower.

const specimens = /* @__PURE__ */ new Map<object, object | undefined>();

/** Keeps one instance of `Class` for good. What `make` gives should hold none of the user's data. */
export function keepSpecimen(Class: object, make: () => object): void {
  // The constructor may be the caller.
  if (!specimens.has(Class)) specimens.set(Class, undefined).set(Class, make());
}

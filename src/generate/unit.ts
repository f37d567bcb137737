// The accelerator. The closures in `core` and `types` are the reference; this folder writes the same
// steps out for one hot type and one dialect, so that every property access and call has an inline
// cache of its own. Whatever fails a quick test goes to the closure, which accepts it or throws.
// Field names enter the source only through `literal`, and every other value through `constant`.

import type { Dialect } from "./dialect.js";

export const literal: (text: string) => string = JSON.stringify;

let isRefused = false;
let serial = 0;

/** One generated function. Its variables are `ar`, `value`, and `depth`, that of the open node. */
export class Unit {
  private readonly constants = new Map<unknown, string>();

  constructor(readonly dialect: Dialect) {}

  /** The name under which the function sees `value`. */
  constant(name: string, value: unknown): string {
    const { constants } = this;
    if (!constants.has(value)) constants.set(value, `${name}_${constants.size}`);
    return constants.get(value)!;
  }

  /** As `startNode` and `finishNode` around `body`. Only saving has a `typeName`. */
  node(body: string, typeName?: string): string {
    const { nodes } = this.dialect;
    const name = typeName ? literal(typeName) : "";
    if (!nodes) return `ar.startNode(${name}); depth++; ${body} ar.finishNode();`;
    return `if (ar.isReady && depth++ < ar.maxDepth) { ${nodes.open(name)} ar.depth = depth; }
      else { ar.startNode(${name}); depth = ar.depth; }
      ${body}
      if (ar.isReady && ar.depth === depth) { ${nodes.close} ar.depth = depth - 1; }
      else ar.finishNode();`;
  }

  /** Compiles the function; `undefined` where the runtime forbids that. */
  build<F>(name: string, parameters: string, body: string): F | undefined {
    if (isRefused) return undefined;
    // The serial number keeps V8 from sharing one inline cache among functions with equal source.
    const source = `"use strict"; return function ${name}${serial++}(${parameters}) {
      let value, depth = ar.depth; ${this.dialect.locals} ${body} }`;
    try {
      return new Function(...this.constants.values(), source)(...this.constants.keys());
    } catch (error) {
      // Running out of stack passes; a Content-Security-Policy would report every further try.
      isRefused ||= !(error instanceof RangeError);
      return undefined;
    }
  }
}

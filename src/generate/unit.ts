// The accelerator. The closures in `core` and `types` are the reference; this folder writes the same
// steps out for one hot type and one dialect, so that every property access and call has an inline
// cache of its own. Whatever fails a quick test goes to the closure, which accepts it or throws.
// Field names enter the source only through `literal`, and every other value through `constant`.

import type { Dialect } from "./dialect.js";
import { CodeScope, literal } from "./scope.js";

/** One generated function. Its variables are `ar`, `value`, and `depth`, that of the open node. */
export class Unit extends CodeScope {
  constructor(readonly dialect: Dialect) {
    super();
  }

  /** As `startNode` and `finishNode` around `body`. Only saving has a `typeName`. */
  node(body: string, typeName?: string): string {
    const { nodes } = this.dialect;
    const name = typeName ? literal(typeName) : "";
    if (!nodes) return `ar.startNode(${name}); depth++; ${body} ar.finishNode(); depth--;`;
    return `if (ar.isReady && depth++ < ar.maxDepth) { ${nodes.open(name)} ar.depth = depth; }
      else { ar.startNode(${name}); depth = ar.depth; }
      ${body}
      if (ar.isReady && ar.depth === depth) { ${nodes.close} ar.depth = depth - 1; }
      else ar.finishNode();
      depth--;`;
  }

  /** Tells the archive's observer that the open node holds the fields of this object. */
  announce(object: string, owner: unknown): string {
    if (!this.dialect.mayBeObserved) return "";
    return `ar.archiveObserver?.object?.(${object}, ${this.constant("owner", owner)});`;
  }

  build<F>(name: string, parameters: string, body: string): F | undefined {
    return this.compile(
      name,
      parameters,
      `let value, depth = ar.depth; ${this.dialect.locals} ${body}`,
    );
  }
}

export const literal: (text: string) => string = JSON.stringify;

let isRefused = false;
let serial = 0;

/** What one generated function can see. */
export class CodeScope {
  private readonly constants = new Map<unknown, string>();
  private helpers = "";

  /** The name under which the function sees `value`. */
  constant(name: string, value: unknown): string {
    const { constants } = this;
    if (!constants.has(value)) constants.set(value, `${name}_${constants.size}`);
    return constants.get(value)!;
  }

  /** An expression for a plain object with these properties, given the source of their values. */
  object(names: readonly string[], values: readonly string[]): string {
    // Assigning would meet what `Object.prototype` has, and only a computed `__proto__` is a property.
    if (names.some((name) => name in {}))
      return `{ ${names.map((name, index) => `[${literal(name)}]: ${values[index]}`)} }`;
    // V8 learns to put a literal's objects straight into the old generation, which makes a large
    // load several times slower. It does not do so for a constructor. `core/specimens.ts` says why one
    // object is kept.
    const name = `Plain${serial++}`;
    this.helpers += `function ${name}(${names.map((_, index) => `field${index}`)}) {
      ${names.map((key, index) => `this[${literal(key)}] = field${index};`).join("")} }
      ${name}.prototype = Object.prototype; ${name}.specimen = new ${name}();`;
    return `new ${name}(${values})`;
  }

  /** Compiles the function; `undefined` where the runtime forbids that. */
  compile<F>(name: string, parameters: string, body: string): F | undefined {
    if (isRefused) return undefined;
    // The serial number keeps V8 from sharing one inline cache among functions with equal source.
    const source = `"use strict"; ${this.helpers} return function ${name}${serial++}(${parameters}) { ${body} }`;
    try {
      return new Function(...this.constants.values(), source)(...this.constants.keys());
    } catch (error) {
      // Running out of stack passes; a Content-Security-Policy would report every further try.
      isRefused ||= !(error instanceof RangeError);
      return undefined;
    }
  }
}

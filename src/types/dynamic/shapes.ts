// Tuned: an object made in one step is many times faster than one that gains key after key.

import { type Fields, setField } from "../../core/fields.js";
import { CodeScope, literal } from "../../generate/scope.js";

/** What a shape reads its values from. */
export interface Values {
  readonly objects: unknown[];
  value(depth: number): unknown;
}

type Read = (values: Values, depth: number) => Fields;

// Compiling takes about as long as loading this many objects without it.
const HOT_USES = 128;
// Looking for code that an earlier load compiled takes about as long as this many.
const WARM_USES = 4;
const MAX_KEYS = 128;
// These bound what input can make the cache hold.
const MAX_COMPILED = 512;
const LONGEST_SIGNATURE = 4096;

const compiled = /* @__PURE__ */ new Map<string, Read>();

function compile(keys: readonly string[]): Read | undefined {
  const scope = new CodeScope();
  const source = `const object = ${scope.object(
    keys,
    keys.map(() => "null"),
  )};
    values.objects.push(object);
    ${keys.map((key) => `object[${literal(key)}] = values.value(depth);`).join("")}
    return object;`;
  return scope.compile("readShape", "values, depth", source);
}

/** The keys that objects of one shape share. */
export class LoadedShape {
  private uses = 0;
  private quick: Read | undefined = undefined;

  constructor(
    private readonly keys: readonly string[],
    private readonly mayCompile: boolean,
  ) {}

  read(values: Values, depth: number): Fields {
    if (this.quick) return this.quick(values, depth);
    if (++this.uses === WARM_USES || this.uses === HOT_USES) this.speedUp();
    const object: Fields = {};
    // Register before reading the fields, so that a cycle back to this object finds it.
    values.objects.push(object);
    for (const key of this.keys) setField(object, key, values.value(depth));
    return object;
  }

  private speedUp(): void {
    const { keys } = this;
    // In a literal, `__proto__` would set the prototype.
    if (!this.mayCompile || keys.length > MAX_KEYS || keys.includes("__proto__")) return;
    const signature = JSON.stringify(keys);
    this.quick = compiled.get(signature);
    if (this.quick || this.uses < HOT_USES || signature.length > LONGEST_SIGNATURE) return;
    if (compiled.size === MAX_COMPILED) compiled.clear();
    this.quick = compile(keys);
    if (this.quick) compiled.set(signature, this.quick);
  }
}

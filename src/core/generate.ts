// The accelerator. The closures in `fields.ts` and `types/` are the reference; this module writes
// the same steps out for one hot type and one archive class, so that every property access and
// call has an inline cache of its own. A value that fails a quick test goes to the closure, which
// accepts it or throws. Field names enter the source only through JSON.stringify, and every other
// value as an argument.

import type { FieldSpec } from "./fields.js";
import type { NumberKind } from "./number-kind.js";
import type { TypeLike, UnknownType } from "./type.js";
import { type Versioning, loadVersion, saveVersion } from "./versions.js";

interface Leaf {
  readonly kind: "Bool" | "String" | "Int" | "Float";
  readonly number?: NumberKind;
}

interface Compilable {
  readonly saver: HotSpot<unknown>;
  readonly loader: HotSpot<unknown>;
}

export interface StructShape extends Compilable {
  readonly kind: "struct";
  readonly types: Readonly<Record<string, UnknownType>>;
  readonly versions: Versioning;
  /** Throws unless the value is an object with no undeclared keys. */
  readonly check: (value: unknown, allowedKey?: string) => void;
  /** Loads the rest of an older version. */
  readonly migrate: (ar: never, version: number) => unknown;
}

export interface VectorShape extends Compilable {
  readonly kind: "vector";
  readonly element: UnknownType;
}

export type Shape = Leaf | StructShape | VectorShape;

// Compiling and warming up a function costs about as much as this many uses of its closure.
const HOT_USES = 256;
// Longer functions are not optimised, and so gain nothing.
const MAX_FIELDS = 200;
// `new Array(n)` is quickest, but a size tag is not trusted with more than this in advance.
export const MAX_PREALLOCATED = 1 << 16;

let isRefused = false;
let serial = 0;

/** Counts the uses of a closure, and holds its compiled forms, one for each archive class. */
export class HotSpot<F> {
  private uses = 0;
  private lastKey: object | undefined = undefined;
  private last: F | undefined = undefined;
  private compiled: WeakMap<object, F | undefined> | undefined = undefined;

  constructor(private readonly compile: (key: object) => F | undefined) {}

  get({ codeKey }: { readonly codeKey: object | undefined }, uses = 1): F | undefined {
    if (codeKey === this.lastKey) return this.last;
    if (!codeKey || (this.uses < HOT_USES && (this.uses += uses) < HOT_USES)) return undefined;
    this.last = this.force(codeKey);
    this.lastKey = codeKey;
    return this.last;
  }

  force(key: object): F | undefined {
    this.compiled ??= new WeakMap();
    if (!this.compiled.has(key)) this.compiled.set(key, this.compile(key));
    return this.compiled.get(key);
  }
}

/** One generated function, and the values that it closes over. */
class Unit {
  private readonly values: unknown[] = [];

  constructor(private readonly key: object) {}

  ref(value: unknown): string {
    return `r${this.values.push(value) - 1}`;
  }

  /** Mirrors `OutputArchive.write` for the value in `x`. */
  write(type: UnknownType, name: string | null, step: string): string {
    const { shape } = type;
    let code = `${this.ref(this.callee(type, "saver") ?? type.save)}(ar,x)`;
    if (shape && !("saver" in shape)) {
      code = `if(${quickTest(shape)})ar.write${shape.kind}(x,${this.ref(shape.number)});else ${code}`;
    }
    return `try{${setName(name)}${code}}catch(e){throw ar.blame(e,${step},x)}`;
  }

  /** Mirrors `InputArchive.read`, into `variable`. `d` is the depth of the open node. */
  read(type: UnknownType, name: string | null, step: string, variable: string): string {
    const { shape } = type;
    const code =
      shape && !("saver" in shape)
        ? `ar.read${shape.kind}(${this.ref(shape.number)})`
        : `${this.ref(this.callee(type, "loader") ?? type.load)}(ar)`;
    return `try{${setName(name)}${variable}=${code}}catch(e){throw ar.blame(e,${step},d)}`;
  }

  build<F>(parameters: string, body: string): F | undefined {
    if (isRefused) return undefined;
    const names = this.values.map((_, index) => `r${index}`);
    // The serial number keeps V8 from sharing one inline cache among functions with equal source.
    const source = `"use strict";return function f${serial++}(${parameters}){${body}}`;
    try {
      return new Function(...names, source)(...this.values);
    } catch (error) {
      // Running out of stack passes; a Content-Security-Policy would report every further try.
      isRefused ||= !(error instanceof RangeError);
      return undefined;
    }
  }

  private callee({ shape }: UnknownType, direction: keyof Compilable): unknown {
    return shape && "saver" in shape ? shape[direction].force(this.key) : undefined;
  }
}

const literal = JSON.stringify;

function setName(name: string | null): string {
  return name === null ? "" : `ar.setNextName(${literal(name)});`;
}

/** A condition on `x` under which the leaf's own check is sure to pass. */
function quickTest({ kind, number }: Leaf): string {
  if (!number) return `typeof x==="${kind === "Bool" ? "boolean" : "string"}"`;
  const isNumber = `typeof x==="number"`;
  if (kind === "Int") return `${isNumber}&&x>=${number.min}&&x<=${number.max}&&Math.floor(x)===x`;
  return number.bytes === 4 ? `${isNumber}&&Math.abs(x)<3e38` : isNumber;
}

export function compileFields<F>(
  sample: FieldSpec,
  typeOf: (type: TypeLike<unknown>) => UnknownType,
  isSaving: boolean,
  key: object,
): F | undefined {
  const names = Object.keys(sample);
  if (names.length > MAX_FIELDS || names.includes("__proto__")) return undefined;
  const unit = new Unit(key);
  const toType = unit.ref(typeOf);
  const steps = names.map((name) => {
    const type = typeOf(sample[name]);
    const id = literal(name);
    const isSame = `if(s[${id}]===${unit.ref(sample[name])})`;
    return isSaving
      ? `x=o[${id}];${isSame}${unit.write(type, name, id)}else ar.write(${id},x,${toType}(s[${id}]),${id});`
      : `${isSame}${unit.read(type, name, id, "x")}else x=ar.read(${id},${toType}(s[${id}]),${id});o[${id}]=x;`;
  });
  return unit.build("ar,o,s", `let x,d=ar.depth;${steps.join("")}`);
}

export function compileStruct<F>(
  shape: StructShape,
  isSaving: boolean,
  key: object,
): F | undefined {
  const { types, versions } = shape;
  const names = Object.keys(types);
  if (names.length === 0 || names.length > MAX_FIELDS) return undefined;
  const unit = new Unit(key);
  const tag = `${unit.ref(isSaving ? saveVersion : loadVersion)}(ar,${unit.ref(versions)})`;
  const isVersioned = versions.version !== undefined;
  if (isSaving) {
    const steps = names.map(
      (name) => `x=o[${literal(name)}];${unit.write(types[name], name, literal(name))}`,
    );
    return unit.build(
      "ar,o",
      `let x,n=0;if(o?.constructor===Object)for(x in o)if(x!==${unit.ref(names)}[n++]){n=0;break}
      if(n!==${names.length})${unit.ref(shape.check)}(o);
      ar.startNode("struct");${isVersioned ? tag : ""};${steps.join("")}ar.finishNode()`,
    );
  }
  const steps = names.map(
    (name, index) => `let v${index};${unit.read(types[name], name, literal(name), `v${index}`)}`,
  );
  // In a literal, only a computed `__proto__` makes a property instead of setting the prototype.
  const properties = names.map(
    (name, index) => `${name === "__proto__" ? `[${literal(name)}]` : literal(name)}:v${index}`,
  );
  const migrate = `let v=${tag};if(v<${versions.version}){v=${unit.ref(shape.migrate)}(ar,v);ar.finishNode();return v}`;
  return unit.build(
    "ar",
    `ar.startNode();const d=ar.depth;${isVersioned ? migrate : `if(ar.isText)${tag};`}
    ${steps.join("")}ar.finishNode();return{${properties}}`,
  );
}

export function compileVector<F>(
  { element }: VectorShape,
  reference: unknown,
  isSaving: boolean,
  key: object,
): F | undefined {
  const unit = new Unit(key);
  return isSaving
    ? unit.build(
        "ar,a",
        `if(!Array.isArray(a))return ${unit.ref(reference)}(ar,a);
        const n=a.length;ar.startNode("std::vector");ar.writeSize(n);
        for(let i=0;i<n;i++){const x=a[i];${unit.write(element, null, "i")}}ar.finishNode()`,
      )
    : unit.build(
        "ar",
        `ar.startNode();const d=ar.depth,n=ar.readSize(${element.minBytes}),a=new Array(Math.min(n,${MAX_PREALLOCATED}));
        for(let i=0;i<n;i++){${unit.read(element, null, "i", "a[i]")}}ar.finishNode();return a`,
      );
}

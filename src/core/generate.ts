// The accelerator. The closures in `core/` and `types/` are the reference; this module writes the
// same steps out for one hot type and one archive class, so that every property access and call has
// an inline cache of its own. Whatever fails a quick test goes to the closure, which accepts it or
// throws. Field names enter the source only through JSON.stringify, and every other value as an
// argument.

import type { FieldSpec } from "./fields.js";
import { type NumberKind, UINT8 } from "./number-kind.js";
import type { AnyClass, TypeLike, UnknownType } from "./type.js";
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
  /** How many items to allocate in advance. Throws if there are too many. */
  readonly roomFor: (length: number) => number;
}

interface OtherShape extends Compilable {
  readonly kind: "other";
}

export type Shape = Leaf | StructShape | VectorShape | OtherShape;

/**
 * The `codeKey` of our own little-endian binary archives. Code for them skips names, and handles
 * numbers itself: through `out.view` and `out.pos` when saving; `view`, `pos` and `end` when loading.
 */
export const DIRECT = {};
/** The size of the buffer behind `out`, and so of most chunks. It stays in the processor's cache. */
export const CAPACITY = 1 << 16;

// Compiling and warming up a function costs about as much as this many uses of its closure.
const HOT_USES = 256;
// Longer functions are not optimised, and so gain nothing.
const MAX_FIELDS = 200;
// A variable for each field makes a struct quickest, but with more a deep chain would fill the stack.
const MAX_VARIABLES = 16;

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
  private readonly isDirect: boolean;
  /** The archive class leaves nodes and names to the base class, whose steps can be written out. */
  private readonly isPlain: boolean;

  constructor(
    private readonly key: object,
    private readonly isSaving: boolean,
  ) {
    this.isDirect = key === DIRECT;
    // The `DIRECT` of another copy of the package is neither.
    this.isPlain = typeof key === "function" && !overridesSteps(key.prototype);
  }

  ref(value: unknown): string {
    return `r${this.values.push(value) - 1}`;
  }

  /** Mirrors `OutputArchive.write` for the value in `x`, or `InputArchive.read` into `x`. */
  value(type: UnknownType, name: string | null, step: string): string {
    const { shape } = type;
    const { isSaving, isDirect } = this;
    const leaf = shape && !("saver" in shape) ? shape : undefined;
    if (leaf && isDirect && leaf.kind !== "String") {
      const rest = `${this.ref(type)},${step}`;
      return isSaving
        ? `${putNumber(leaf)}else ar.write(null,x,${rest});`
        : `${getNumber(leaf)}ar.read(null,${rest});`;
    }
    const compiled = leaf ? undefined : (shape as Compilable | undefined);
    const callee = this.ref(
      isSaving
        ? (compiled?.saver.force(this.key) ?? type.save)
        : (compiled?.loader.force(this.key) ?? type.load),
    );
    let code = isSaving ? `${callee}(ar,x)` : `x=${callee}(ar)`;
    if (leaf) {
      const kind = this.ref(leaf.number);
      code = isSaving
        ? `if(${quickTest(leaf)})ar.write${leaf.kind}(x,${kind});else ${code}`
        : `x=ar.read${leaf.kind}(${kind})`;
    }
    if (name !== null && !isDirect) {
      const assign = this.isPlain ? `if(ar.isReady)ar.nextName=${literal(name)};else ` : "";
      code = `${assign}ar.setNextName(${literal(name)});${code}`;
    }
    return `try{${code}}catch(e){throw ar.blame(e,${step},${isSaving ? "x" : "d"})}`;
  }

  /** Mirrors `startNode` and `finishNode` around `body`. `d` is the depth of the open node. */
  node(typeName: string, body: string): string {
    const name = this.isSaving ? literal(typeName) : "";
    if (!this.isDirect && !this.isPlain)
      return `ar.startNode(${name});d++;${body};ar.finishNode();`;
    const [open, close] = this.isDirect ? ["", ""] : [`ar.openNode(${name});`, "ar.closeNode();"];
    return `if(ar.isReady&&d++<ar.maxDepth){${open}ar.depth=d}else{ar.startNode(${name});d=ar.depth}
      ${body};if(ar.isReady&&ar.depth===d){${close}ar.depth=d-1}else ar.finishNode();`;
  }

  build<F>(parameters: string, body: string): F | undefined {
    if (isRefused) return undefined;
    const names = this.values.map((_, index) => `r${index}`);
    const buffer = this.isDirect ? (this.isSaving ? ",w=ar.out,v=w.view" : ",v=ar.view") : "";
    // The serial number keeps V8 from sharing one inline cache among functions with equal source.
    const source = `"use strict";return function f${serial++}(${parameters}){let x,p,d=ar.depth${buffer};${body}}`;
    try {
      return new Function(...names, source)(...this.values);
    } catch (error) {
      // Running out of stack passes; a Content-Security-Policy would report every further try.
      isRefused ||= !(error instanceof RangeError);
      return undefined;
    }
  }
}

const literal = JSON.stringify;

function overridesSteps(prototype: object): boolean {
  const parent = Object.getPrototypeOf(prototype);
  if (!Object.getPrototypeOf(parent)) return false;
  const isOwn = (name: string): boolean => Object.hasOwn(prototype, name);
  return ["startNode", "finishNode", "setNextName"].some(isOwn) || overridesSteps(parent);
}

/** A condition on `x` under which the leaf's own check is sure to pass. */
function quickTest({ kind, number }: Leaf): string {
  if (!number) return `typeof x==="${kind === "Bool" ? "boolean" : "string"}"`;
  const isNumber = `typeof x==="number"`;
  if (kind === "Int") return `${isNumber}&&x>=${number.min}&&x<=${number.max}&&Math.floor(x)===x`;
  return number.bytes === 4 ? `${isNumber}&&Math.abs(x)<3e38` : isNumber;
}

/** The end of a DataView method's name; none for a 64-bit integer. */
function accessor({ kind, number: { bytes, signed } = UINT8 }: Leaf): string | undefined {
  if (kind === "Float") return kind + 8 * bytes;
  return bytes < 8 ? (signed ? "Int" : "Uint") + 8 * bytes : undefined;
}

/** An `if` that writes `x`, unless it is in doubt or the buffer is full. */
function putNumber(leaf: Leaf): string {
  const method = accessor(leaf);
  const put = method
    ? `${leaf.number ? "" : "x=x?1:0;"}v.set${method}(p,x,true)`
    : "v.setInt32(p,x,true);v.setInt32(p+4,Math.floor(x/2**32),true)";
  return `if(${quickTest(leaf)}&&(p=w.pos)<${CAPACITY - 8}){${put};w.pos=p+${leaf.number?.bytes ?? 1}}`;
}

/** An `if` that reads into `x`, up to where the other way to read it follows. */
function getNumber(leaf: Leaf): string {
  const { number } = leaf;
  const method = accessor(leaf);
  const isThere = `if((p=ar.pos+${number?.bytes ?? 1})<=ar.end`;
  if (!number) return `${isThere}&&(x=v.getUint8(p-1))<2){x=x===1;ar.pos=p}else x=`;
  // The plus tells the compiler that `x` is a number either way, so that it needs no box.
  return method
    ? `${isThere}){x=v.get${method}(p-${number.bytes},true);ar.pos=p}else x=+`
    : `${isThere}&&(x=v.getInt32(p-4,true)*2**32+v.getUint32(p-8,true),${quickTest(leaf)}))ar.pos=p;else x=+`;
}

export function compileFields<F>(
  sample: FieldSpec,
  typeOf: (type: TypeLike<unknown>) => UnknownType,
  isSaving: boolean,
  key: object,
): F | undefined {
  const names = Object.keys(sample);
  if (names.length > MAX_FIELDS || names.includes("__proto__")) return undefined;
  const unit = new Unit(key, isSaving);
  const toType = unit.ref(typeOf);
  const steps = names.map((name) => {
    const id = literal(name);
    const same = `if(s[${id}]===${unit.ref(sample[name])}){${unit.value(typeOf(sample[name]), name, id)}`;
    const rest = `${toType}(s[${id}]),${id});`;
    return isSaving
      ? `x=o[${id}];${same}}else ar.write(${id},x,${rest}`
      : `${same}o[${id}]=x}else o[${id}]=ar.read(${id},${rest}`;
  });
  return unit.build("ar,o,s", steps.join(""));
}

export function compileStruct<F>(
  shape: StructShape,
  isSaving: boolean,
  key: object,
): F | undefined {
  const { types, versions } = shape;
  const names = Object.keys(types);
  if (names.length === 0 || names.length > MAX_FIELDS) return undefined;
  const unit = new Unit(key, isSaving);
  const tag = `${unit.ref(isSaving ? saveVersion : loadVersion)}(ar,${unit.ref(versions)})`;
  const isWide = names.length > MAX_VARIABLES;
  const isVersioned = versions.version !== undefined;
  const steps = names.map((name, index) => {
    const step = unit.value(types[name], name, literal(name));
    if (isSaving) return `x=o[${literal(name)}];${step}`;
    return step + (isWide ? `o[${literal(name)}]=x;` : `const v${index}=x;`);
  });
  if (isSaving) {
    return unit.build(
      "ar,o",
      `let n=0;if(o?.constructor===Object)for(x in o)if(x!==${unit.ref(names)}[n++]){n=0;break}
      if(n!==${names.length})${unit.ref(shape.check)}(o);
      ${unit.node("struct", `${isVersioned ? tag : ""};${steps.join("")}`)}`,
    );
  }
  // In a literal, only a computed `__proto__` makes a property instead of setting the prototype.
  const properties = names.map((name, index) => {
    const key = name === "__proto__" ? `[${literal(name)}]` : literal(name);
    return `${key}:${isWide ? "null" : `v${index}`}`;
  });
  const body = isWide
    ? `const o={${properties}};${steps.join("")}x=o`
    : `${steps.join("")}x={${properties}}`;
  const start = isVersioned
    ? `if((x=${tag})<${versions.version})x=${unit.ref(shape.migrate)}(ar,x);else`
    : `if(ar.isText)${tag};`;
  return unit.build("ar", `${unit.node("", `${start}{${body}}`)}return x`);
}

export function compileVector<F>(
  { element, roomFor }: VectorShape,
  reference: unknown,
  isSaving: boolean,
  key: object,
): F | undefined {
  const unit = new Unit(key, isSaving);
  const step = unit.value(element, null, "i");
  const body = isSaving
    ? `const n=a.length;${unit.ref(roomFor)}(n);ar.writeSize(n);for(let i=0;i<n;i++){x=a[i];${step}}`
    : `const n=ar.readSize(${element.minBytes});a=new Array(${unit.ref(roomFor)}(n));
      for(let i=0;i<n;i++){${step}a[i]=x}`;
  const check = isSaving ? `if(!Array.isArray(a))return ${unit.ref(reference)}(ar,a);` : "";
  return unit.build("ar,a", `${check}${unit.node("std::vector", body)}return a`);
}

/** `tag` saves or loads the version tag, and returns the version that the hook is told. */
export function compileClass<F>(
  parts: [Class: AnyClass, hook: unknown, tag: unknown, afterHook: unknown, reference: unknown],
  isSaving: boolean,
  key: object,
): F | undefined {
  const unit = new Unit(key, isSaving);
  const [Class, hook, tag, afterHook, reference] = parts.map((part) => unit.ref(part));
  // Reading `constructor` first lets the compiler fold the other test away.
  const check = `if(o?.constructor!==${Class}||Object.getPrototypeOf(o)!==${Class}.prototype)return ${reference}(ar,o);`;
  const body = `x=${tag}(ar);${isSaving ? "" : `o??=new ${Class};`}${afterHook}(${hook}.call(o,ar,x))`;
  return unit.build(
    "ar,o",
    `${isSaving ? check : ""}ar.virtualBases?.delete(o);${unit.node("class", body)}return o`,
  );
}

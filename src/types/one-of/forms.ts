// The shapes that a type takes in JSON and name = value.

import { type Description, resolved } from "../../core/description.js";
import { type NumberKind, fitsBigInt } from "../../core/number-kind.js";
import type { ParsedKind } from "../../core/parsed.js";
import type { Traits } from "../../core/traits.js";
import type { UnknownType } from "../../core/type.js";
import { VERSION_TAG } from "../../core/versions.js";
import { literal } from "../enums.js";

export interface Form {
  readonly stored: ParsedKind;
  /** Two forms that agree here load what fits both as one value. Absent: as `JSON.parse` would. */
  readonly loadsAs?: unknown;
  /** Only a NaN or an infinity takes this form, or only a hook that makes its node an array. */
  readonly rare?: "notFinite" | "sized";
  /** A scalar: its only texts, or a test of its text. */
  readonly texts?: readonly string[];
  readonly test?: (text: string) => boolean;
  /** An array: its length if that is fixed, and its items if they are known. */
  readonly length?: number;
  readonly itemAt?: (index: number) => UnknownType;
  /** An object: its keys if they are known, and the type of any other key. */
  readonly keys?: ReadonlyMap<string, ExpectedKey>;
  readonly rest?: UnknownType;
}

export interface ExpectedKey {
  /** `undefined` for any value. */
  readonly type: UnknownType | undefined;
  readonly isAlwaysSaved: boolean;
  readonly isNeeded: boolean;
}

const KINDS = ["object", "array", "string", "number", "boolean", "null"] as const;

const isDigits = (text: string): boolean => /^-?\d{1,100000}$/.test(text);
const isDate = (text: string): boolean => /^\s*[+-]?\d+-\d\d-\d\d/.test(text);

/** Whether `undefined` is stored by leaving the key out. */
export function mayBeLeftOut(type: UnknownType, traits: Traits): boolean {
  const { description: it } = resolved(type);
  if (it.kind === "oneOf") return it.members.some((member) => mayBeLeftOut(member, traits));
  if (it.kind === "minimal") return mayBeLeftOut(it.stored, traits);
  if (it.kind === "nullable" || it.kind === "withDefault") return mayBeLeftOut(it.inner, traits);
  return it.kind === "maybe" || (it.kind === "optional" && traits.optionalsAreBare);
}

function keyOf(type: UnknownType, traits: Traits): ExpectedKey {
  const isAlwaysSaved = !mayBeLeftOut(type, traits);
  return {
    type,
    isAlwaysSaved,
    isNeeded: isAlwaysSaved && resolved(type).description.kind !== "withDefault",
  };
}

/** A node of the library's own, told by its keys alone. */
function node(loadsAs: object, needed: readonly string[], ...others: string[]): Form {
  const key = (isNeeded: boolean): ExpectedKey => ({
    type: undefined,
    isAlwaysSaved: isNeeded,
    isNeeded,
  });
  const keys = new Map([...needed, ...others].map((name) => [name, key(needed.includes(name))]));
  return { stored: "object", loadsAs, keys };
}

function structForm(it: Description, traits: Traits, tag?: [key: string, name: string]): Form {
  if (it.kind !== "struct") return { stored: "object", loadsAs: it };
  const keys = new Map(
    Object.entries(it.fields).map(([name, type]) => [name, keyOf(type, traits)]),
  );
  if (tag) keys.set(tag[0], keyOf(literal(tag[1]) as UnknownType, traits));
  if (it.version === undefined) return { stored: "object", keys };
  keys.set(VERSION_TAG, { type: undefined, isAlwaysSaved: false, isNeeded: false });
  return { stored: "object", loadsAs: it, keys };
}

function floatForms(bytes: number, traits: Traits): Form[] {
  const isExact = (text: string): boolean => bytes > 4 || Object.is(Math.fround(+text), +text);
  const bare: Form = { stored: "number", test: isExact };
  const texts = ["NaN", "Infinity", "-Infinity"];
  return traits.hasOnlyDoubles
    ? [bare, { stored: "string", loadsAs: "number", rare: "notFinite", texts }]
    : [bare];
}

function bigIntegerForms(kind: NumberKind, traits: Traits): Form[] {
  const fits = (text: string): boolean =>
    text.length < 22 && isDigits(text) && fitsBigInt(BigInt(text), kind);
  const bare: Form = { stored: "number", loadsAs: "bigint", test: fits };
  const quoted: Form = { ...bare, stored: "string" };
  return traits.hasOnlyDoubles
    ? [bare, quoted]
    : [kind.cppName.endsWith("long long") ? quoted : bare];
}

function choiceForms(
  members: readonly unknown[],
  storedAs: UnknownType | undefined,
  traits: Traits,
): Form[] {
  const under = storedAs && formsOf(storedAs, traits)[0];
  return members.map((member) => ({
    stored: under?.stored ?? (typeof member as ParsedKind),
    loadsAs: typeof member === (under?.stored ?? typeof member) ? undefined : typeof member,
    texts: [
      under?.loadsAs === "char"
        ? String((String(member).charCodeAt(0) << 24) >> 24)
        : String(member),
    ],
  }));
}

function makeForms({ description: it }: UnknownType, traits: Traits): readonly Form[] {
  const of = (type: UnknownType): readonly Form[] => formsOf(type, traits);
  switch (it.kind) {
    case "bool":
      return [{ stored: "boolean" }];
    case "string":
      return [{ stored: "string" }];
    case "integer": {
      const { min, max } = it.number;
      const test = (text: string): boolean =>
        Number.isInteger(+text) && +text >= min && +text <= max && !Object.is(+text, -0);
      return [{ stored: "number", test }];
    }
    case "float":
      return floatForms(it.number.bytes, traits);
    case "longDouble":
      return traits.hasOnlyDoubles
        ? floatForms(16, traits)
        : [{ stored: "string", loadsAs: "number" }];
    case "bigInteger":
      return bigIntegerForms(it.number, traits);
    case "bigint":
      return [{ stored: "string", loadsAs: "bigint", test: isDigits }];
    case "date":
      return [{ stored: "string", loadsAs: "date", test: isDate }];
    case "char":
      return [{ stored: "number", loadsAs: "char" }];
    case "bytes":
      return [{ stored: "string", loadsAs: it }];
    case "choice":
      return choiceForms(it.members, it.stored, traits);
    case "vector":
      return [{ stored: "array", itemAt: () => it.element }];
    case "set":
      return [{ stored: "array", loadsAs: "set", itemAt: () => it.element }];
    case "map":
    case "multimap":
      return [{ stored: "array", loadsAs: it }];
    case "typedArray":
      if (it.length !== undefined && !traits.tuplesAreArrays)
        return [{ stored: "object", loadsAs: it }];
      return [{ stored: "array", loadsAs: it.tag, length: it.length, itemAt: () => it.element }];
    case "tuple": {
      if (traits.tuplesAreArrays)
        return [{ stored: "array", length: it.length, itemAt: it.typeAt }];
      const key = (index: number): [string, ExpectedKey] => [
        it.nameAt(index) ?? `value${index}`,
        keyOf(it.typeAt(index), traits),
      ];
      return [
        {
          stored: "object",
          loadsAs: it,
          keys: new Map(Array.from({ length: it.length }, (_, index) => key(index))),
        },
      ];
    }
    case "record":
      return [{ stored: "object", keys: new Map(), rest: it.element }];
    case "struct":
      return [structForm(it, traits)];
    case "union":
      return it.members.map((member, index) =>
        structForm(resolved(member).description, traits, [it.tag, it.names[index]]),
      );
    case "class":
    case "custom":
      return [
        { stored: "object", loadsAs: it },
        { stored: "array", loadsAs: it, rare: "sized" },
      ];
    case "pointer":
      if (it.target) return [node(it, ["ptr_wrapper"])];
      return [
        node(it, ["polymorphic_id"], "polymorphic_name", "ptr_wrapper"),
        node(it, ["locked_ptr"]),
      ];
    case "variant":
      return [node(it, ["index"], "data")];
    case "bitset":
      return [node(it, ["type", "data"])];
    case "wrapper":
      return [node(it, [], it.field, "comparator")];
    case "optional":
    case "maybe":
      if (it.kind === "optional" && !traits.optionalsAreBare)
        return [node(it, ["nullopt"], "data")];
      return [{ stored: "null", loadsAs: "undefined" }, ...of(it.inner)];
    case "nullable":
      return [{ stored: "null" }, ...of(it.inner)];
    case "withDefault":
      return of(it.inner);
    case "lazy":
      return of(it.resolve());
    case "oneOf":
      // Nested members may lead to one type by many ways.
      return [...new Set(it.members.flatMap(of))];
    case "minimal":
      return of(it.stored).map((form) => ({ ...form, loadsAs: it }));
    case "opaque":
    case "dynamic":
    case "schema":
      return KINDS.map((stored) => ({ stored, loadsAs: it }));
  }
}

const made = /* @__PURE__ */ new WeakMap<object, Map<Traits, readonly Form[]>>();

export function formsOf(type: UnknownType, traits: Traits): readonly Form[] {
  let byTraits = made.get(type);
  if (!byTraits) made.set(type, (byTraits = new Map()));
  return byTraits.get(traits) ?? byTraits.set(traits, makeForms(type, traits)).get(traits)!;
}

/** Whether a scalar of this form can have this text. */
export function hasText({ stored, texts, test }: Form, text: string): boolean {
  if (!texts) return test?.(text) ?? true;
  if (stored === "number") return texts.some((own) => Object.is(+own, +text));
  return texts.includes(stored === "boolean" ? text.toLowerCase() : text);
}

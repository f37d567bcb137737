/** What went wrong. Codes are stable; messages may be reworded. */
export type ErrorCode =
  | "wrong_type"
  | "out_of_range"
  | "missing_field"
  | "unknown_field"
  | "duplicate_key"
  | "truncated"
  | "malformed"
  | "encoding"
  | "limit"
  | "cycle"
  | "version"
  | "pointer"
  | "polymorphic"
  | "misuse"
  | "hook"
  | "io";

/** A place in the input: an offset in binary formats, a line and column (from 1) in text. */
export interface InputLocation {
  readonly offset?: number;
  readonly line?: number;
  readonly column?: number;
}

/** A step of a path: a name, an index, `null` for an unnamed value, `undefined` for no step. */
export type PathStep = string | number | null | undefined;

const BRAND = Symbol.for("cereal-ts.ArchiveError");
const LONGEST_SHOWN_PATH = 240;

/** Every failure of a save or a load. */
export class ArchiveError extends Error {
  override name = "ArchiveError";
  code: ErrorCode;
  /** The value that failed, such as `player.items[2].name`; empty at an unnamed root. */
  path = "";
  declare offset?: number;
  declare line?: number;
  declare column?: number;

  #reason: string;
  #frames: string;
  #belowUnnamed = false;
  #sightings: Map<unknown, number> | undefined;

  constructor(code: ErrorCode, reason: string, details: InputLocation & { cause?: unknown } = {}) {
    super(reason, "cause" in details ? { cause: details.cause } : undefined);
    this.code = code;
    this.#reason = reason;
    this.#frames = this.stack?.slice(this.stack.indexOf(reason) + reason.length) ?? "";
    this.locate(details);
  }

  /** Recognises the errors of another copy of this package (ESM beside CommonJS) too. */
  static override [Symbol.hasInstance](value: unknown): value is ArchiveError {
    return this === ArchiveError
      ? isObject(value) && BRAND in value
      : Object.prototype.isPrototypeOf.call(this.prototype, value as object);
  }

  /** @internal */
  get [BRAND](): true {
    return true;
  }

  /** @internal Records the place, unless a deeper frame already did. */
  locate({ offset, line, column }: InputLocation): this {
    if (this.offset === undefined && this.line === undefined) {
      if (offset !== undefined) this.offset = offset;
      if (line !== undefined) Object.assign(this, { line, column });
    }
    return this.#render();
  }

  /** @internal Puts a step in front of the path while the stack unwinds. */
  within(step: PathStep, value?: unknown): this {
    if (step === undefined) return this;
    if (this.code === "limit" && isObject(value)) this.#sight(value);
    // An unnamed step is added only once a step above it shows that it was not the root.
    if (this.#belowUnnamed) this.#prepend("(unnamed)");
    this.#belowUnnamed = step === null;
    if (step !== null) {
      this.#prepend(isIdentifier(step) ? step : `[${JSON.stringify(step)}]`);
    }
    return this.#render();
  }

  /** @internal Makes the value that failed an item of a stream, and the place one in that stream. */
  inStream(index: number, place: InputLocation): this {
    this.#belowUnnamed = false;
    return Object.assign(this, place).within(index);
  }

  /** @internal Adds a likely cause to the reason. */
  hint(text: string): this {
    if (!this.#reason.endsWith(text)) this.#reason += `; ${text}`;
    return this.#render();
  }

  // A back reference can put an object on the path twice, but only a cycle does so three times.
  #sight(value: object): void {
    const count = ((this.#sightings ??= new Map()).get(value) ?? 0) + 1;
    this.#sightings.set(value, count);
    if (count < 3) return;
    this.code = "cycle";
    this.#reason =
      "this object contains itself; declare the link that closes the cycle as t.shared";
    this.#sightings = undefined;
  }

  #prepend(text: string): void {
    this.path = text + (this.path === "" || this.path[0] === "[" ? "" : ".") + this.path;
  }

  #render(): this {
    let { path } = this;
    if (path.length > LONGEST_SHOWN_PATH) path = `${path.slice(0, 100)}…${path.slice(-100)}`;
    let place = "";
    if (this.offset !== undefined) place = ` (offset ${this.offset})`;
    if (this.line !== undefined) place = ` (line ${this.line}, column ${this.column})`;
    this.message = (path && `${path}: `) + this.#reason + place;
    // Node prints the stack, which would otherwise keep the message as it first was.
    this.stack = `ArchiveError: ${this.message}${this.#frames}`;
    return this;
  }
}

// Errors are handled while the stack may be nearly full, where compiling a regular expression
// kills the process in V8. So this file has none.
function isIdentifier(step: string | number): step is string {
  if (typeof step !== "string" || step === "" || (step[0] >= "0" && step[0] <= "9")) return false;
  return [...step.toLowerCase()].every((character) =>
    "abcdefghijklmnopqrstuvwxyz0123456789_$".includes(character),
  );
}

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** True of object literals from any realm, and of objects with no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The built-in kind of a value ("Map", "Date", …); unlike `instanceof`, it works across realms. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** A short account of a value, for messages. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(shorten(value));
  if (typeof value === "bigint") return `${shorten(String(value))}n`;
  if (typeof value === "function") return `function ${value.name}`;
  if (!isObject(value)) return String(value);
  if (Array.isArray(value)) return `an array of ${value.length}`;
  const name = value.constructor?.name;
  return name && name !== "Object" ? `an instance of ${name}` : "a plain object";
}

export function shorten(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

/** "expected X, found Y", for a JavaScript value. */
export function mismatch(
  expected: string,
  found: unknown,
  code: ErrorCode = "wrong_type",
): ArchiveError {
  return new ArchiveError(code, `expected ${expected}, found ${describe(found)}`);
}

export function misuse(reason: string): ArchiveError {
  return new ArchiveError("misuse", reason);
}

/** The way out of `tooDeep` for a save. A load must take the data as it was saved. */
export const SAVE_FLATTER =
  "link long chains through ar.defer, or through t.shared or t.ref with deepGraphs: true, and cycles through t.shared";
export const LOAD_DEEPER =
  "to load it, raise maxDepth, and the call stack too if need be: in Node, load in a Worker with resourceLimits: { stackSizeMb: 64 }";

export function tooDeep(limit: string, wayOut = LOAD_DEEPER): ArchiveError {
  return new ArchiveError("limit", `nested deeper than ${limit}; ${wayOut}`);
}

/** Wraps what foreign code threw: a hook, a getter, a sink or a source. */
export function toArchiveError(
  thrown: unknown,
  code: ErrorCode = "hook",
  ifTooDeep = LOAD_DEEPER,
): ArchiveError {
  if (thrown instanceof ArchiveError) return thrown;
  const text = isObject(thrown) && "message" in thrown ? String(thrown.message) : describe(thrown);
  // Compiling a regular expression with no stack left throws a SyntaxError that ends in the reason.
  const endings = [": Stack overflow", "Maximum call stack size exceeded", "too much recursion"];
  if (text.startsWith("Maximum call stack") || endings.some((end) => text.endsWith(end))) {
    return tooDeep("the call stack allows", ifTooDeep);
  }
  return new ArchiveError(code, code === "hook" ? `a hook threw: ${text}` : text, {
    cause: thrown,
  });
}

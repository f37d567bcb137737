/// <reference lib="esnext.disposable" preserve="true" />

import { callingDialect } from "../generate/calling-dialect.js";
import type { Dialect } from "../generate/dialect.js";
import { refuseAsync, typeOf } from "./class-type.js";
import { classOf } from "./description.js";
import {
  ArchiveError,
  LOAD_DEEPER,
  type PathStep,
  SAVE_FLATTER,
  isObject,
  mismatch,
  misuse,
  tooDeep,
} from "./errors.js";
import type { FieldTypes, LikelyFieldList, Properties } from "./fields.js";
import { unusable } from "./io.js";
import type { Observer } from "./observer.js";
import { type ArchiveOptions, DEFAULT_MAX_DEPTH } from "./options.js";
import { type Traits, UNTYPED } from "./traits.js";
import type { AnyClass, Body, Type, TypeLike } from "./type.js";

// Where the runtime has no Symbol.dispose, compilers of `using` look for this registered symbol.
const dispose: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");

/** A polyfill may define `Symbol.dispose` after this module has run. */
function adoptDispose(): void {
  const { prototype } = BaseArchive;
  prototype[Symbol.dispose] ??= prototype[dispose];
}

const DONE = (): void => {};

/** @internal */
export interface Deferments {
  work: (() => void)[];
  next: number;
  isRunning: boolean;
}

/** What saving and loading have in common. */
export abstract class BaseArchive<Self> {
  /** Whether values are written as text, with names. */
  abstract readonly isText: boolean;
  /** @internal */
  abstract readonly isSaving: boolean;
  /** Whether the format has `null` and takes any string as a name, as JSON does. */
  readonly isJsonLike: boolean = false;

  /** The name given for the next value, until the archive takes it. */
  protected nextName: string | null = null;

  /** @internal */
  formatTraits: Traits = UNTYPED;
  /** @internal */
  archiveObserver: Observer | undefined = undefined;
  /** @internal The next node is the root of the document, under `inline` or `plain`. */
  awaitsInlineNode = false;
  /** @internal False once failed or closed, and while a `loadEach` is paused. */
  isReady = true;
  /** @internal */
  isClosed = false;
  /** @internal A hook has seen the archive, and may have kept it. */
  isExposed = false;
  /** @internal */
  failure: ArchiveError | undefined = undefined;
  /** @internal */
  depth = 0;
  /** @internal */
  readonly maxDepth: number;
  /** @internal How generated code talks to this archive; none turns it off. */
  codeDialect: Dialect | undefined;
  /** @internal Set by the generated code of the class whose hook is running. */
  likelyFieldList: LikelyFieldList | undefined = undefined;
  /** @internal Nodes are only counted: `openNode` and `closeNode` would do nothing. */
  protected skipsNodes = false;
  /** @internal */
  versions: Map<object, number> | undefined = undefined;
  /** @internal The virtual bases done so far, for each object being saved or loaded. */
  virtualBases: WeakMap<object, Set<unknown>> | undefined = undefined;
  /** @internal */
  deferments: Deferments | undefined = undefined;

  /** @internal */
  constructor(
    /** @internal */ readonly options: ArchiveOptions,
    isSaving: boolean,
    seesEveryValue: boolean,
  ) {
    this.maxDepth = options.maxDepth ?? DEFAULT_MAX_DEPTH;
    if (!(this.maxDepth >= 0)) throw mismatch("0 or more as maxDepth", this.maxDepth, "misuse");
    const isCompiled = options.generateCode !== false && !seesEveryValue;
    this.codeDialect = isCompiled ? callingDialect(new.target.prototype, isSaving) : undefined;
    if (Symbol.dispose !== dispose && Symbol.dispose) adoptDispose();
  }

  /** The `userData` option. */
  get userData(): unknown {
    return this.options.userData;
  }

  /** Saves `value` and returns it, or loads a value and returns that. */
  abstract value<T>(name: string | null, value: NoInfer<T>, type: TypeLike<T>): T;

  /** Saves or loads the properties that `spec` names, in its order. */
  abstract fields<V, K extends PropertyKey>(object: Properties<V>, spec: FieldTypes<V, K>): void;

  /** Saves or loads the size tag of the open node, and returns the size. */
  abstract size(size: number): number;

  /** Saves or loads the part of `object` that belongs to a base class, in a node of its own. */
  base<T extends object>(object: NoInfer<T>, Base: AnyClass<T> | Type<T>, name?: string): void {
    this.baseNode(object, Base, name, false);
  }

  /** Like `base`, but the node stays empty when this object's `Base` has been done already. */
  virtualBase<T extends object>(
    object: NoInfer<T>,
    Base: AnyClass<T> | Type<T>,
    name?: string,
  ): void {
    this.baseNode(object, Base, name, true);
  }

  /** Queues work for `serializeDeferments`. */
  defer(work: () => void): Self {
    this.checkReady();
    const queue = (this.deferments ??= { work: [], next: 0, isRunning: false });
    queue.work.push(this.archiveObserver?.defer?.(work) ?? work);
    return this as unknown as Self;
  }

  /** Runs the deferred work, first in, first out. Its values land in the node that is open now. */
  serializeDeferments(): void {
    this.checkReady();
    const queue = this.deferments;
    if (!queue) return;
    const isOutermost = !queue.isRunning;
    const replays = this.options.replayDeferments;
    if (isOutermost && replays) queue.next = 0;
    queue.isRunning = true;
    try {
      this.guard(undefined, () => {
        while (queue.next < queue.work.length) {
          const work = queue.work[queue.next];
          // A long chain would otherwise keep a closure for each of its links.
          if (!replays) queue.work[queue.next] = DONE;
          queue.next++;
          refuseAsync(work());
        }
      });
    } finally {
      queue.isRunning = !isOutermost;
    }
    if (isOutermost && !replays) this.deferments = undefined;
  }

  /** Names the next value or node. */
  setNextName(name: string): void {
    this.checkReady();
    this.nextName = name;
  }

  /** Opens a node: a JSON object or array, an XML element, nothing in binary. */
  startNode(typeName?: string): void {
    if (this.skipsNodes && this.isReady && this.depth < this.maxDepth) this.depth++;
    else this.startAnyNode(typeName);
  }

  finishNode(): void {
    if (this.skipsNodes && this.isReady && this.depth > 0) this.depth--;
    else this.finishAnyNode();
  }

  /** Completes the archive and lets go of all that it holds. Closing again does nothing. */
  close(): void {
    if (this.isClosed) return;
    try {
      // A failed archive has thrown already; a second error from `using` would hide the first.
      if (!this.failure) this.complete();
    } catch (thrown) {
      throw this.blame(thrown, undefined);
    } finally {
      this.isClosed = true;
      this.isReady = false;
      this.versions = this.virtualBases = this.deferments = undefined;
      this.letGo();
    }
  }

  [dispose](): void {
    this.close();
  }

  /** Begins a node under the next name. */
  protected abstract openNode(typeName?: string): void;

  protected abstract closeNode(): void;

  /** Called by `close` unless the archive failed: write the end, or check it. */
  protected finish(): void {}

  /** Called last by `close`, failed or not: free what the archive holds. */
  protected release(): void {}

  /** The name given for this value, or `null` if it is unnamed. */
  protected takeName(): string | null {
    const name = this.nextName;
    this.nextName = null;
    return name;
  }

  /** @internal Call it before the first value. */
  attachArchiveObserver(observer: NonNullable<this["archiveObserver"]>): void {
    this.archiveObserver = observer;
    if (!["read", "write", "open"].some((event) => event in observer)) return;
    this.codeDialect = undefined;
    this.skipsNodes = false;
  }

  /** @internal Adds a step to the error's path, and fails the archive. */
  abstract blame(thrown: unknown, step: PathStep, context?: unknown): ArchiveError;

  /** @internal */
  protected abstract runBody<T>(body: Body<T>, object: T): void;

  /** @internal */
  protected abstract letGo(): void;

  /** @internal */
  protected complete(): void {
    const queue = this.deferments;
    if (queue && queue.next < queue.work.length) {
      throw misuse("closed with deferred work waiting; call serializeDeferments() first");
    }
    if (this.depth > 0) throw misuse("closed with a node open; each startNode needs a finishNode");
    this.finish();
  }

  /**
   * @internal Adds levels to the depth without opening a node, or takes them off again. A link to an
   * object uses as much call stack as a pointer's three nodes do, so it must count as three levels
   * too. Otherwise a chain could pass `maxDepth` when saved, and run out of stack when loaded.
   */
  chargeDepth(levels: number): void {
    this.depth += levels;
  }

  /** @internal Whether the next value has a key of its own, which a text file can leave out. */
  get isKeyed(): boolean {
    return this.nextName !== null && !this.awaitsInlineNode;
  }

  /** @internal */
  get hasDeferred(): boolean {
    return this.deferments !== undefined;
  }

  /** @internal Forgets the name of a value that is left out. */
  dropName(): void {
    this.nextName = null;
  }

  /** @internal */
  checkReady(): void {
    if (!this.isReady) this.notReady();
  }

  /** @internal */
  protected notReady(): void {
    throw this.failure ? unusable(this.failure) : misuse("the archive is closed");
  }

  /** @internal */
  fail(error: ArchiveError): ArchiveError {
    if (!this.isClosed) this.failure ??= error;
    this.isReady = false;
    return error;
  }

  /** @internal Checks what a hook asks for, and returns the type. */
  protected admit<T>(name: string | null, type: TypeLike<T>): Type<T> {
    const isFine = this.isReady && typeof name === "string" && typeof type === "object";
    if (isFine && (type as Type<T>)?.minBytes !== undefined) return type as Type<T>;
    return this.admitOther(name, type);
  }

  /** @internal Apart, so that `admit` is small enough to be inlined into hooks. */
  private admitOther<T>(name: string | null, type: TypeLike<T>): Type<T> {
    this.checkReady();
    try {
      const resolved = typeOf(type);
      if (name === null || typeof name === "string") return resolved;
      throw mismatch("a name or null", name, "misuse");
    } catch (thrown) {
      throw this.blame(thrown, typeof name === "string" ? name : null);
    }
  }

  /** @internal Runs an operation that is not on a hot path. */
  guard<R>(step: PathStep, operation: () => R): R {
    this.checkReady();
    const { depth } = this;
    try {
      return operation();
    } catch (thrown) {
      throw this.blame(thrown, step, depth);
    }
  }

  /** @internal Apart, so that `startNode` is small enough to be inlined. */
  private startAnyNode(typeName: string | undefined): void {
    this.checkReady();
    const { depth } = this;
    if (depth >= this.maxDepth) {
      const wayOut = this.isSaving ? SAVE_FLATTER : LOAD_DEEPER;
      throw this.fail(tooDeep(`maxDepth (${this.maxDepth})`, wayOut));
    }
    try {
      this.archiveObserver?.open?.(typeName, this.nextName);
      this.openNode(typeName);
    } catch (thrown) {
      throw this.blame(thrown, undefined, depth);
    }
    this.depth = depth + 1;
  }

  /** @internal */
  private finishAnyNode(): void {
    this.checkReady();
    if (this.depth === 0) throw this.fail(misuse("finishNode without a startNode"));
    try {
      this.closeNode();
      this.archiveObserver?.close?.();
    } catch (thrown) {
      throw this.blame(thrown, undefined);
    }
    this.depth--;
  }

  /** @internal */
  private baseNode(
    object: object,
    Base: unknown,
    name: string | undefined,
    isVirtual: boolean,
  ): void {
    this.checkReady();
    const { depth } = this;
    try {
      // Not `instanceof`: the second base of a C++ class can only be an `implements` here.
      const type = typeOf(Base as Type<object>);
      const body = "body" in type.description && (type.description.body as Body<object>);
      if (!body || !isObject(object)) throw misuse("a base needs an object, and a class or struct");
      if (name !== undefined) this.setNextName(name);
      this.startNode("cereal::base_class");
      if (!isVirtual || this.isFirstVisit(object, classOf(type) ?? body))
        this.runBody(body, object);
      this.finishNode();
    } catch (thrown) {
      throw this.blame(thrown, name, depth);
    }
  }

  /** @internal */
  private isFirstVisit(object: object, Base: unknown): boolean {
    const done = (this.virtualBases ??= new WeakMap()).get(object) ?? new Set();
    this.virtualBases.set(object, done);
    return done.size < done.add(Base).size;
  }
}

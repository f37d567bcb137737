import type { t } from "cereal-ts";

type Same<A, B> =
  (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

/** `valueOf(x).is<T>()` compiles only if `x` has exactly the type `T`. */
export declare function valueOf<A>(value: A): {
  is<B>(...mismatch: Same<A, B> extends true ? [] : [found: A, never]): void;
};

/** `infers(type).is<T>()` compiles only if `t.Infer` gives exactly `T`. */
export declare function infers<K>(type: K): ReturnType<typeof valueOf<t.Infer<K>>>;

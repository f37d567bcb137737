// Node's modules that are slow to import. Only `require` can load one both late and synchronously.

import type * as nodeFs from "node:fs";
import nodeModule from "node:module";
import type * as nodeOs from "node:os";
import type * as nodeZlib from "node:zlib";

interface BuiltIns {
  fs: typeof nodeFs;
  os: typeof nodeOs;
  zlib: typeof nodeZlib;
}

export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] {
  // Any absolute path will do, since no file is looked for.
  return nodeModule.createRequire("/")(`node:${name}`);
}

// An `import` reads every property of a module, which for this one loads all of Node's streams.
export const fs = /* @__PURE__ */ builtIn("fs");

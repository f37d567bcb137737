// Jest runs tests in a context of their own, which --disallow-code-generation-from-strings does not
// reach. Under that flag, `new Function` goes to the main context, where the engine refuses it.

if (process.execArgv.includes("--disallow-code-generation-from-strings")) {
  const Refusing = process.getBuiltinModule("node:vm").runInThisContext("Function");
  globalThis.Function = new Proxy(Function, { construct: (_, args) => new Refusing(...args) });
}

import fs from "node:fs";

export function systemError(code) {
  return Object.assign(new Error(`${code}: injected`), { code });
}

/**
 * Routes both forms of an `fs` function, blocking and callback, through `handle(args, real)`, which
 * is written for the blocking one.
 */
export function intercept(name, handle) {
  const real = fs[`${name}Sync`];
  jest.spyOn(fs, `${name}Sync`).mockImplementation((...args) => handle(args, real));
  jest.spyOn(fs, name).mockImplementation((...args) => {
    const done = args.pop();
    setImmediate(() => {
      let result;
      try {
        result = handle(args, real);
      } catch (error) {
        return done(error);
      }
      done(null, result);
    });
  });
}

/** Makes calls fail with `code`: all of them, or those whose arguments `when` accepts. */
export function failCalls(name, code, when = (..._args) => true) {
  intercept(name, (args, real) => {
    if (when(...args)) throw systemError(code);
    return real(...args);
  });
}

export function isFolder(fd) {
  return fs.fstatSync(fd).isDirectory();
}

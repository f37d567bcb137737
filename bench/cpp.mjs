import { execFileSync } from "node:child_process";
import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const local = (path) => fileURLToPath(new URL(path, import.meta.url));
const [source, program] = ["records.cpp", "build/records"].map(local);

function compile() {
  mkdirSync(local("build"), { recursive: true });
  if (statSync(program, { throwIfNoEntry: false })?.mtimeMs > statSync(source).mtimeMs) return;
  try {
    execFileSync("g++", ["-std=c++17", "-O2", source, "-o", program], { stdio: "pipe" });
  } catch {
    throw new Error("it needs g++ and cereal's headers");
  }
}

/** C++ cereal times its XML archives in a process of its own, on the records that `encode` stores. */
export function cppContender(encode) {
  compile();
  return {
    samplers(records) {
      const data = local(`build/records-${records.length}.bin`);
      writeFileSync(data, encode(records));
      const run = (action) => Number(execFileSync(program, [data, action], { encoding: "utf8" }));
      return { bytes: run("check"), save: () => run("save"), load: () => run("load") };
    },
  };
}

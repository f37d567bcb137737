import { execFileSync } from "node:child_process";
import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const local = (path) => fileURLToPath(new URL(path, import.meta.url));
const [source, program, data] = ["records.cpp", "build/records", "build/records.bin"].map(local);

function prepare(encode) {
  mkdirSync(local("build"), { recursive: true });
  writeFileSync(data, encode());
  if (statSync(program, { throwIfNoEntry: false })?.mtimeMs > statSync(source).mtimeMs) return;
  try {
    execFileSync("g++", ["-std=c++17", "-O2", source, "-o", program], { stdio: "pipe" });
  } catch {
    throw new Error("it needs g++ and cereal's headers");
  }
}

/** C++ cereal times itself in a process of its own, on the records that `encode` gives. */
export function cppContenders(encode) {
  return ["binary", "JSON", "XML"].map((format) => ({
    name: `C++ cereal ${format}`,
    role: "reference",
    external(action) {
      if (action === "check") prepare(encode);
      return Number(execFileSync(program, [data, format, action], { encoding: "utf8" }));
    },
  }));
}

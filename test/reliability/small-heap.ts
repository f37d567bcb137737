import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { bundleScript, scratchFolder } from "../support/script";

/** Gives a function that runs one of the trials in a new process with a heap of 256 MB. */
export function smallHeap() {
  const script = bundleScript(join(__dirname, "trials.ts"), scratchFolder());
  const flags = process.execArgv.filter((flag) => flag.startsWith("--disallow-code-generation"));
  return (trial, ...args) => {
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [...flags, "--max-old-space-size=256", script, trial, JSON.stringify(args)],
      { encoding: "utf8", timeout: 55_000 },
    );
    const death = /FATAL.*/.exec(stderr)?.[0] ?? stderr;
    expect({ status, death }).toEqual({ status: 0, death: "" });
    return JSON.parse(stdout);
  };
}

/** Matches the outcome of a trial that threw an ArchiveError. */
export function refusal(code, text) {
  return { code, message: expect.stringContaining(text) };
}

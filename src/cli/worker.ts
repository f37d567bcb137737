// Runs the command in a Worker, since only there can a program choose the size of its call stack.
// The main thread keeps the standard streams, and reads and writes them for the Worker.

import { Worker, parentPort, workerData } from "node:worker_threads";
import { STACK_SIZE_MB } from "./depth.js";
import { messageOf } from "./failure.js";
import { type Output, type Terminal, note } from "./terminal.js";

type OutputName = "stdout" | "stderr";
type Message = { stream: "stdin" } | { stream: OutputName; data: string | Uint8Array };
type AreTerminals = Record<OutputName, boolean>;

/** Runs `script` with the arguments of this process, which gets its exit code. */
export function startWorker(script: string): void {
  const { stdout, stderr } = process;
  const worker = new Worker(script, {
    argv: process.argv.slice(2),
    stdin: true,
    workerData: { stdout: stdout.isTTY, stderr: stderr.isTTY } satisfies AreTerminals,
    resourceLimits: { stackSizeMb: STACK_SIZE_MB },
  });
  const fail = (reason: string): never => {
    note(process, `cereal-ts: ${reason}`);
    process.exit(1);
  };

  worker.on("message", (message: Message) => {
    if (message.stream !== "stdin") return void process[message.stream].write(message.data);
    // Not read until it is asked for: in a shell's loop, it belongs to the next command.
    process.stdin.on("error", (error) => fail(`standard input: ${error.message}`));
    process.stdin.pipe(worker.stdin!);
  });
  worker.on("error", (error) => fail(messageOf(error)));
  worker.on("exit", (code) => (process.exitCode = code));
  stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` has all that it wants.
    if (error.code === "EPIPE") process.exit();
    fail(`standard output: ${error.message}`);
  });
}

/** The streams of the process, as seen from inside the Worker. */
export function workerTerminal(): Terminal {
  const send = (message: Message): void => parentPort!.postMessage(message);
  // A Worker's own `process.stderr` waits for its event loop, so progress would show only at the end.
  const output = (stream: OutputName): Output => ({
    isTTY: (workerData as AreTerminals)[stream],
    write: (data) => send({ stream, data }),
  });
  return {
    stdin: {
      [Symbol.asyncIterator]() {
        send({ stream: "stdin" });
        return process.stdin[Symbol.asyncIterator]();
      },
    },
    stdout: output("stdout"),
    stderr: output("stderr"),
    env: process.env,
  };
}

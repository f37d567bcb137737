// What a lock file says of its holder, and whether that holder still runs.
//
// The text is one decimal number: the pid, ".5", and then the other fields of `Holder`, of ten digits
// each but the last. Release 0.2.0 writes the pid alone, and takes a lock that is no number after a
// second. A fraction it takes for a living process, so it waits for as long as the lock is refreshed.

import { builtIn, fs } from "./built-ins.js";
import { codeOf, ifPossible } from "./disk.js";
import { shared, threadTag } from "./this-thread.js";

export interface Holder {
  readonly pid: number;
  /** Stands for the machine and the container in which the pid has a meaning; 0 if unknown. */
  readonly place?: number;
  /** As in the names of its temporary files. */
  readonly tag?: number;
  /** Linux's id of the thread; 0 elsewhere. A worker can end while its process lives. */
  readonly thread?: number;
  /** When Linux started the thread, which tells it from a later one with the same id. */
  readonly started?: number;
}

/** "pid in use" is by the holder, or by a process that was given its pid later. */
export type Life = "alive" | "dead" | "pid in use" | "unknown";

/** The text of the locks that this thread takes. */
export function ownText(): string {
  const { pid, place, tag, thread, started } = self();
  const fields = [place, tag, thread].map((field) => String(field).padStart(10, "0"));
  return `${pid}.5${fields.join("")}${started}`;
}

export function holderOf(text: string): Holder | undefined {
  if (/^[1-9]\d*$/.test(text.trim())) return { pid: Number(text) };
  const fields = /^([1-9]\d*)\.5(\d{10})(\d{10})(\d{10})(\d+)$/.exec(text);
  if (!fields) return undefined;
  const [pid, place, tag, thread, started] = fields.slice(1).map(Number);
  return { pid, place, tag, thread, started };
}

export function lifeOf({ pid, place, thread, started }: Holder): Life {
  // Release 0.2.0 names no place, and itself takes every pid for a local one.
  if (place !== undefined && (place === 0 || place !== self().place)) return "unknown";
  if (!isInUse(pid)) return "dead";
  // Linux can be set to hide the processes of other users.
  if (!thread || !fs.existsSync(`/proc/${pid}/task`)) return "pid in use";
  try {
    return startOf(pid, thread) === started ? "alive" : "dead";
  } catch (thrown) {
    return codeOf(thrown) === "ENOENT" ? "dead" : "pid in use";
  }
}

function isInUse(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (thrown) {
    return codeOf(thrown) !== "ESRCH";
  }
}

/** Nothing for a process that has ended, and is listed only until its parent asks why. */
function startOf(pid: number, thread: number): number | undefined {
  const stat = fs.readFileSync(`/proc/${pid}/task/${thread}/stat`, "latin1");
  // Fields 3 and 22 in proc(5). Field 2 is a name in brackets, which may hold spaces.
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return fields[0] === "Z" ? undefined : Number(fields[19]);
}

function self(): Holder {
  return shared("lockHolder", () => ({
    pid: process.pid,
    tag: threadTag(),
    place: 0,
    thread: 0,
    started: 0,
    ...ifPossible(process.platform === "linux" ? selfOnLinux : selfElsewhere),
  }));
}

function selfOnLinux(): Partial<Holder> {
  const boot = fs.readFileSync("/proc/sys/kernel/random/boot_id", "latin1");
  // Start times are shown relative to the time namespace, which older kernels lack.
  const clock = ifPossible(() => fs.readlinkSync("/proc/self/ns/time"));
  const place = hash(`${boot} ${fs.readlinkSync("/proc/self/ns/pid")} ${clock}`);
  const [pid, , thread] = fs.readlinkSync("/proc/thread-self").split("/").map(Number);
  // This /proc lists the processes of another namespace.
  if (pid !== process.pid) return {};
  return { place, thread, started: startOf(pid, thread) };
}

function selfElsewhere(): Partial<Holder> {
  return { place: hash(builtIn("os").hostname()) };
}

/** FNV-1a, of 32 bits. */
function hash(text: string): number {
  let bits = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) bits = Math.imul(bits ^ text.charCodeAt(at), 0x1000193);
  return bits >>> 0;
}

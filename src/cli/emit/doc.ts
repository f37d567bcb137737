// Lays code out in lines: a group stays on one line if it fits, or else breaks at each of its `line`s.

export type Doc =
  | string
  | readonly Doc[]
  | { readonly kind: "group" | "indent"; readonly doc: Doc }
  | { readonly kind: "choice"; readonly flat: string; readonly broken: string }
  | { readonly kind: "line"; readonly flat: string | undefined }
  | { readonly kind: "comment"; readonly text: string };

/** Prettier's default. */
const WIDTH = 80;

/** Marks around what only TypeScript reads. They take no room, and no literal holds them. */
export const TYPES_BEGIN = "\x01";
export const TYPES_END = "\x02";

export const line: Doc = { kind: "line", flat: " " };
export const softLine: Doc = { kind: "line", flat: "" };
export const hardLine: Doc = { kind: "line", flat: undefined };

export function group(...doc: Doc[]): Doc {
  return { kind: "group", doc };
}

export function indent(...doc: Doc[]): Doc {
  return { kind: "indent", doc };
}

export function ifBroken(broken: string): Doc {
  return { kind: "choice", flat: "", broken };
}

/** A comment at the end of the line, which may overhang. */
export function remark(text: string | undefined): Doc {
  return text ? { kind: "comment", text } : "";
}

export function join(separator: Doc, docs: readonly Doc[]): Doc {
  return docs.map((doc, index) => (index === 0 ? doc : [separator, doc]));
}

interface Task {
  readonly doc: Doc;
  readonly depth: number;
  readonly isFlat: boolean;
}

function isList(doc: Doc): doc is readonly Doc[] {
  return Array.isArray(doc);
}

function widthOf(text: string): number {
  const wide = text.match(/[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60]/gu)?.length ?? 0;
  return [...text.replaceAll(TYPES_BEGIN, "").replaceAll(TYPES_END, "")].length + wide;
}

/** Whether `first` fits in `room`, with whatever follows it up to the next line break. */
function fits(first: Task, rest: readonly Task[], room: number): boolean {
  const tasks = [first];
  for (let next = rest.length; room >= 0;) {
    const task = tasks.pop() ?? rest[--next];
    if (!task) return true;
    const { doc, isFlat } = task;
    if (typeof doc === "string") room -= widthOf(doc);
    else if (isList(doc)) for (const part of doc.toReversed()) tasks.push({ ...task, doc: part });
    else if (doc.kind === "line") {
      if (!isFlat || doc.flat === undefined) return !isFlat;
      room -= doc.flat.length;
    } else if (doc.kind === "choice") room -= (isFlat ? doc.flat : doc.broken).length;
    else if (doc.kind !== "comment") tasks.push({ ...task, doc: doc.doc });
  }
  return false;
}

export function print(root: Doc): string {
  const tasks: Task[] = [{ doc: root, depth: 0, isFlat: false }];
  let text = "";
  let column = 0;
  // Indentation waits for text, so that an empty line has none.
  let waiting = "";
  const write = (part: string): void => {
    if (part === "") return;
    text += waiting + part;
    waiting = "";
    column += widthOf(part);
  };
  for (let task; (task = tasks.pop());) {
    const { doc, depth, isFlat } = task;
    if (typeof doc === "string") write(doc);
    else if (isList(doc)) for (const part of doc.toReversed()) tasks.push({ ...task, doc: part });
    else if (doc.kind === "choice") write(isFlat ? doc.flat : doc.broken);
    else if (doc.kind === "comment") write(` // ${doc.text}`);
    else if (doc.kind === "line") {
      if (isFlat && doc.flat !== undefined) write(doc.flat);
      else {
        text += "\n";
        waiting = " ".repeat((column = 2 * depth));
      }
    } else if (doc.kind === "indent") tasks.push({ doc: doc.doc, depth: depth + 1, isFlat });
    else {
      const flat = { doc: doc.doc, depth, isFlat: true };
      tasks.push(isFlat || fits(flat, tasks, WIDTH - column) ? flat : { ...flat, isFlat: false });
    }
  }
  return text;
}

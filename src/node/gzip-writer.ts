import { concat } from "../core/io.js";
import { builtIn } from "./built-ins.js";
import type { DiskWork } from "./disk.js";
import { MEMBER_SIZE, marked } from "./gzip-members.js";
import type { QueuedCall } from "./queue.js";
import type { Writer } from "./replacement.js";

/** Compresses what is written, holding back one member at most. */
export class GzipWriter implements Writer {
  private parts: Uint8Array[] = [];
  private size = 0;

  constructor(private readonly file: Writer) {}

  *write(chunk: Uint8Array): DiskWork {
    for (let done = 0; done < chunk.length;) {
      if (this.size === MEMBER_SIZE) yield* this.file.write(marked(yield* this.takeMember()));
      const part = chunk.subarray(done, done + MEMBER_SIZE - this.size);
      this.parts.push(part);
      this.size += part.length;
      done += part.length;
    }
  }

  *publish(call?: QueuedCall): DiskWork {
    yield* this.file.write(yield* this.takeMember());
    yield* this.file.publish(call);
  }

  private *takeMember(): DiskWork<Uint8Array> {
    const bytes = concat(this.parts);
    this.parts = [];
    this.size = 0;
    return (yield { module: builtIn("zlib"), name: "gzip", args: [bytes] }) as Uint8Array;
  }
}

import type { Source } from "../core/io.js";
import { fs } from "./built-ins.js";
import { type DiskWork, attempt, checkRegular, disk, ioError, runSync } from "./disk.js";

// `fs` takes the length of a read as a 32-bit integer.
const LONGEST_READ = 1 << 30;

export function loadError(file: string, thrown: unknown): unknown {
  return ioError(`cannot load ${file}`, thrown);
}

/** An open file. A save that replaces the file meanwhile does not change what is read. */
export class FileSource implements Source {
  private isOpen = true;

  private constructor(
    private readonly file: string,
    private readonly fd: number,
    readonly size: number,
  ) {}

  static *open(file: string): DiskWork<FileSource> {
    // Without O_NONBLOCK, opening a named pipe waits for a writer.
    const fd = yield* disk("open", file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    try {
      return new FileSource(file, fd, checkRegular(yield* disk("fstat", fd)).size);
    } catch (thrown) {
      yield* attempt(disk("close", fd));
      throw thrown;
    }
  }

  read(target: Uint8Array, position: number): number {
    // The descriptor may belong to another file by now.
    if (!this.isOpen) return 0;
    try {
      return fs.readSync(this.fd, target, 0, Math.min(target.length, LONGEST_READ), position);
    } catch (thrown) {
      throw loadError(this.file, thrown);
    }
  }

  close(): void {
    runSync(this.release());
  }

  /** Reads the whole file, and closes it. */
  *drain(): DiskWork<Uint8Array> {
    try {
      const bytes = new Uint8Array(this.size);
      let done = 0;
      for (let count = -1; count !== 0 && done < bytes.length; done += count) {
        const length = Math.min(bytes.length - done, LONGEST_READ);
        count = yield* disk("read", this.fd, bytes, done, length, done);
      }
      return bytes.subarray(0, done);
    } finally {
      yield* this.release();
    }
  }

  private *release(): DiskWork {
    if (!this.isOpen) return;
    this.isOpen = false;
    yield* attempt(disk("close", this.fd));
  }
}

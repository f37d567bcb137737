import type { Zlib } from "node:zlib";
import { ArchiveError, mismatch } from "../core/errors.js";
import { type Source, isBytes, readFully } from "../core/io.js";
import { builtIn } from "./built-ins.js";
import { codeOf } from "./disk.js";
import { MARKED_HEADER_SIZE, SIGNATURE, holdsAt, markedLength, uint32At } from "./gzip-members.js";
import type { GunzipOptions } from "./types.js";

const DEFAULT_LIMIT = 256 << 20;
// What one call to zlib takes and gives.
const LARGEST_PIECE = 2 ** 31 - 1;

type GzipInput = Uint8Array | Source;

/** A marked member: where it is stored, and where its bytes belong in the expanded input. */
interface GzipMember {
  readonly at: number;
  readonly length: number;
  readonly start: number;
  readonly size: number;
}

export function startsAsGzip(stored: GzipInput): boolean {
  return holdsAt(slice(stored, 0, SIGNATURE.length), 0, SIGNATURE);
}

/** What gzip input expands to. No byte is handed out before its checksum has been checked. */
export function expanded(
  stored: GzipInput,
  options: GunzipOptions | undefined,
): Uint8Array | Source {
  const limit = options?.maxExpandedSize ?? DEFAULT_LIMIT;
  if (typeof limit !== "number" || !(limit >= 0)) {
    throw mismatch("a count of bytes as maxExpandedSize", limit, "misuse");
  }
  const head = slice(stored, 0, SIGNATURE.length);
  if (!holdsAt(head, 0, SIGNATURE.slice(0, head.length))) {
    const reason = "the input is not gzip; if it was saved uncompressed, set gzip: false";
    throw new ArchiveError("malformed", reason);
  }

  const members: GzipMember[] = [];
  let at = 0;
  let start = 0;
  for (let length; (length = markedLength(slice(stored, at, MARKED_HEADER_SIZE))); at += length) {
    if (at + length >= sizeOf(stored)) throw truncated();
    const size = uint32At(slice(stored, at + length - 4, 4), 0);
    if (size === 0) throw damaged("a member is empty");
    members.push({ at, length, start, size });
    if ((start += size) > limit) throw overLimit(limit);
  }
  const room = Math.floor(limit - start);
  const rest = expand(stored, at, sizeOf(stored) - at, room, () => overLimit(limit));
  if (members.length > 0) return new MemberSource(stored, members, start, rest);
  close(stored);
  return rest;
}

/** Keeps one marked member in memory at a time, and the `rest`, which begins at `restStart`. */
class MemberSource implements Source {
  readonly size: number;
  private current: { member: GzipMember; bytes: Uint8Array } | undefined;

  constructor(
    private readonly stored: GzipInput,
    private readonly members: readonly GzipMember[],
    private readonly restStart: number,
    private readonly rest: Uint8Array,
  ) {
    this.size = restStart + rest.length;
  }

  read(target: Uint8Array, position: number): number {
    const part = this.from(position).subarray(0, target.length);
    target.set(part);
    return part.length;
  }

  close(): void {
    this.current = undefined;
    close(this.stored);
  }

  private from(position: number): Uint8Array {
    if (position >= this.restStart) return this.rest.subarray(position - this.restStart);
    const member = this.memberAt(position);
    if (this.current?.member !== member) {
      const wrongSize = (): ArchiveError => damaged("a member is not of its stated size");
      const bytes = expand(this.stored, member.at, member.length, member.size, wrongSize);
      if (bytes.length !== member.size) throw wrongSize();
      this.current = { member, bytes };
    }
    return this.current.bytes.subarray(position - member.start);
  }

  private memberAt(position: number): GzipMember {
    let low = 0;
    for (let high = this.members.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (this.members[middle].start <= position) low = middle;
      else high = middle;
    }
    return this.members[low];
  }
}

/** Expands `length` bytes of whole members into `room` bytes at most. */
function expand(
  stored: GzipInput,
  at: number,
  length: number,
  room: number,
  noRoom: () => ArchiveError,
): Uint8Array {
  // No compressor doubles its input, so such a file is refused unread. The rest is for its header.
  if (length > 2 * room + (1 << 17)) throw noRoom();
  if (length > LARGEST_PIECE) throw tooLargeAtOnce();
  const input = slice(stored, at, length);
  const maxOutputLength = Math.min(room + 1, LARGEST_PIECE);
  let result: { buffer: Uint8Array; engine: Zlib };
  try {
    result = builtIn("zlib").gunzipSync(input, { maxOutputLength, info: true }) as never;
  } catch (cause) {
    const code = codeOf(cause);
    if (code === "ERR_BUFFER_TOO_LARGE") throw room < LARGEST_PIECE ? noRoom() : tooLargeAtOnce();
    if (code === "Z_BUF_ERROR") throw truncated();
    throw code === "Z_DATA_ERROR" ? damaged((cause as Error).message, { cause }) : cause;
  }
  const { buffer, engine } = result;
  if (buffer.length > room) throw noRoom();
  // zlib takes a zero after a member for padding, and ignores all that follows.
  if (input.subarray(engine.bytesWritten).some(Boolean)) throw damaged("bytes follow its end");
  // A Buffer's `slice` does not copy, which an archive may count on.
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
}

function sizeOf(stored: GzipInput): number {
  return isBytes(stored) ? stored.length : stored.size;
}

/** Fewer than `length` bytes where the input ends. */
function slice(stored: GzipInput, at: number, length: number): Uint8Array {
  if (isBytes(stored)) return stored.subarray(at, at + length);
  const bytes = new Uint8Array(Math.min(length, stored.size - at));
  readFully(stored, bytes, at);
  return bytes;
}

function close(stored: GzipInput): void {
  if (!isBytes(stored)) stored.close?.();
}

function truncated(): ArchiveError {
  return new ArchiveError("truncated", "the gzip data ends too soon");
}

function damaged(how: string, details?: { cause: unknown }): ArchiveError {
  return new ArchiveError("malformed", `the gzip data is damaged: ${how}`, details);
}

function overLimit(limit: number): ArchiveError {
  const reason = `the gzip data expands to more than maxExpandedSize (${limit} bytes); raise that to load it`;
  return new ArchiveError("limit", reason);
}

function tooLargeAtOnce(): ArchiveError {
  const reason =
    "gzip from another program is expanded in memory, up to 2 GiB; unpack this file first";
  return new ArchiveError("limit", reason);
}

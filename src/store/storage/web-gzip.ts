import { ArchiveError, misuse } from "../../core/errors.js";
import { concat } from "../../core/io.js";
import type { Compression } from "./contract.js";

// A piece is expanded whole before its size can be checked, and grows about a thousandfold at most.
const PIECE = 1 << 14;

async function pipe(
  bytes: Uint8Array,
  transform: CompressionStream | DecompressionStream,
  limit: number,
): Promise<Uint8Array> {
  let at = 0;
  const source = new ReadableStream({
    pull: (controller) =>
      at < bytes.length ? controller.enqueue(bytes.slice(at, (at += PIECE))) : controller.close(),
  });
  const reader = source.pipeThrough<Uint8Array>(transform).getReader();
  const chunks: Uint8Array[] = [];
  for (let size = 0; ;) {
    const { done, value } = await reader.read().catch((cause: Error) => {
      throw new ArchiveError("malformed", `the gzip data is damaged: ${cause.message}`, { cause });
    });
    if (done) return concat(chunks);
    chunks.push(value);
    if ((size += value.length) <= limit) continue;
    await reader.cancel().catch(() => {});
    const reason = `the gzip data expands to more than maxExpandedSize (${limit} bytes); raise that to load it`;
    throw new ArchiveError("limit", reason);
  }
}

export function checkWebGzip(): void {
  if (typeof CompressionStream !== "function")
    throw misuse("gzip needs CompressionStream, which is missing here; set gzip: false");
}

export const webGzip: Compression = {
  gzip: (bytes) => pipe(bytes, new CompressionStream("gzip"), Infinity),
  gunzip: (bytes, limit) => pipe(bytes, new DecompressionStream("gzip"), limit),
};

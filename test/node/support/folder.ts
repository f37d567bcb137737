import { ArchiveError } from "cereal-ts";
import fs from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../../support/script.js";

/** Gives each test an empty folder, and fails a test that leaves a file in it open. */
export function folderForEachTest() {
  const root = fs.realpathSync(scratchFolder());
  let folder;
  beforeEach(() => {
    folder = fs.mkdtempSync(join(root, "test-"));
  });
  afterEach(() => {
    jest.restoreAllMocks();
    expect(openFilesIn(folder)).toEqual([]);
  });
  return {
    at: (name = "") => join(folder, name),
    list: (name = "") => fs.readdirSync(join(folder, name)).sort(),
  };
}

/** The files under `folder` that this process has open. Only Linux tells. */
export function openFilesIn(folder) {
  if (process.platform !== "linux") return [];
  return fs
    .readdirSync("/proc/self/fd")
    .map((fd) => `/proc/self/fd/${fd}`)
    .filter((link) => fs.existsSync(link))
    .map((link) => fs.readlinkSync(link))
    .filter((file) => file.startsWith(folder));
}

export function read(path) {
  return fs.readFileSync(path, "utf8");
}

/** The ArchiveError that `action` throws or rejects with. */
export async function failureOf(action) {
  try {
    await action();
  } catch (error) {
    if (error instanceof ArchiveError) return error;
    throw error;
  }
  throw new Error("expected an ArchiveError, but the call succeeded");
}

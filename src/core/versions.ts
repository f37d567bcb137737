import { ArchiveError, mismatch, misuse } from "./errors.js";
import type { InputArchive } from "./input-archive.js";
import { UINT32 } from "./number-kind.js";
import type { OutputArchive } from "./output-archive.js";

export const VERSION_TAG = "cereal_class_version";

export interface VersionOptions {
  /** The current version. It is stored once an archive; without it no tag is stored. */
  version?: number;
  /** The version to assume for text that was saved before there was one. */
  untaggedVersion?: number;
}

/** How one class or struct is versioned. */
export interface Versioning {
  /** What the archive remembers it by: the class, so that two copies of this package agree. */
  readonly key: object;
  readonly label: string;
  readonly version: number | undefined;
  readonly untagged: number | undefined;
}

export function versioning(key: object, label: string, options: VersionOptions): Versioning {
  const { version, untaggedVersion: untagged } = options;
  for (const number of [version, untagged]) {
    if (number !== undefined && number >>> 0 !== number) {
      throw mismatch(`a uint32 as the version of ${label}`, number, "misuse");
    }
  }
  return { key, label, version, untagged };
}

/** Writes the tag if this is the archive's first instance. */
export function saveVersion(ar: OutputArchive, type: Versioning): void {
  const { key, label, version } = type;
  if (version === undefined) return;
  ar.archiveObserver?.instance?.(type, version);
  const known = (ar.versions ??= new Map<object, number>()).get(key);
  if (known === version && !ar.options.tagsEveryInstance) return;
  // Only one tag is stored, so the other would be loaded as the wrong version.
  if ((known ?? version) !== version)
    throw misuse(`${label} has two versions, ${known} and ${version}`);
  ar.versions.set(key, version);
  ar.setNextName(VERSION_TAG);
  ar.writeInt(version, UINT32);
}

/** The version that the instance about to be read was saved with. */
export function loadVersion(ar: InputArchive, type: Versioning): number {
  if (type.version === undefined) {
    // A tag here was written by a later program, in which the class has gained a version.
    return hasVersionTag(ar) ? readTag(ar, type) : 0;
  }
  const known = (ar.versions ??= new Map<object, number>()).get(type.key);
  if (known === undefined) {
    const version = ar.has(VERSION_TAG) ? readTag(ar, type) : untaggedVersion(ar, type);
    ar.versions.set(type.key, version);
    ar.archiveObserver?.instance?.(type, version);
    return version;
  }
  // Someone who copies the first instance in a text file copies its tag too.
  if (known === type.untagged ? ar.isText && ar.has(VERSION_TAG) : hasVersionTag(ar)) {
    const repeated = readTag(ar, type);
    if (repeated !== known) {
      const reason = `${type.label} is tagged as version ${repeated} here, but the first one was read as ${known}; ${VERSION_TAG} belongs on the first`;
      throw new ArchiveError("version", reason);
    }
  }
  ar.archiveObserver?.instance?.(type, known);
  return known;
}

/** Whether the open node has a tag where none is needed. Binary never has. */
function hasVersionTag(ar: InputArchive): boolean {
  return ar.isText && (ar.parsedTextAccess?.hasVersionTag() ?? ar.getNodeName() === VERSION_TAG);
}

function readTag(ar: InputArchive, type: Versioning): number {
  ar.setNextName(VERSION_TAG);
  return checkNotNewer(ar, type, ar.readInt(UINT32));
}

function checkNotNewer(ar: InputArchive, type: Versioning, stored: number): number {
  const { label, version = 0 } = type;
  if (stored <= version || ar.options.allowNewerVersions) return stored;
  ar.archiveObserver?.instance?.(type, stored);
  const reason = `${label} was saved as version ${stored}, newer than the declared ${version}; upgrade, or set allowNewerVersions`;
  throw ar.errorAt(new ArchiveError("version", reason), 4);
}

/** The first instance to be read has no tag, so either none has, or it is not the first saved. */
function untaggedVersion(ar: InputArchive, type: Versioning): number {
  const { label, untagged } = type;
  const found = ar.parsedTextAccess?.versionElsewhere(untagged !== undefined);
  if (untagged === undefined && found !== undefined) return checkNotNewer(ar, type, found);
  if (untagged !== undefined && (found ?? untagged) === untagged) return untagged;
  throw new ArchiveError(
    "version",
    found === undefined
      ? `${label} has no ${VERSION_TAG}: only the first one saved has it, and that one may have been deleted, moved or skipped; if the file predates the version, declare untaggedVersion`
      : `${label} has no ${VERSION_TAG}: it is either version ${untagged}, its untaggedVersion, or version ${found}, like a skipped value with the same fields; load that value too`,
  );
}

import { ArchiveError, describe, mismatch, toArchiveError } from "../../core/errors.js";
import { type Fields, setField } from "../../core/fields.js";
import type { InputArchive } from "../../core/input-archive.js";
import type { ClassList } from "./classes.js";
import { ElementInput, type TreeInput } from "./elements.js";
import { ARRAY_BUFFER, type ObjectKind, type DynamicContext, make, repeatedKey } from "./kinds.js";
import { checkItems } from "./limits.js";
import { Links, Pending } from "./links.js";
import {
  CLASS_PREFIX,
  DEFERRED,
  KEY_PREFIX,
  NUMBER,
  TAGS,
  TILDE,
  isTag,
  unescapeText,
  untagPrimitive,
} from "./text-tags.js";

/** What the tags of one stored object have said so far. */
class Tagged {
  id: unknown = undefined;
  tag: string | undefined = undefined;
  value: unknown = undefined;
}

class TextLoader implements DynamicContext {
  used: Set<unknown> | undefined = undefined;
  private readonly input: TreeInput;
  private links: Links | undefined = undefined;
  private references = 0;

  constructor(
    readonly ar: InputArchive,
    readonly classes: ClassList,
  ) {
    this.input = ar.isJsonLike && ar.peekParsedKind() ? ar : new ElementInput(ar);
  }

  load(): unknown {
    const root = this.value();
    return this.links ? this.links.settle(root) : root;
  }

  private value(): unknown {
    const { input } = this;
    switch (input.peekParsedKind()) {
      case "string":
        return input.readString();
      case "number":
        return input.readFloat(NUMBER);
      case "boolean":
        return input.readBool();
      case "array":
        return this.array();
      case "null":
        input.readNull();
        return null;
      default:
        return this.object();
    }
  }

  private array(): unknown[] {
    const { input } = this;
    input.startNode();
    const length = checkItems(input.readSize(0));
    const items: unknown[] = [];
    try {
      while (items.length < length) {
        const item = this.value();
        if (item instanceof Pending) this.links!.putLater(items, items.length, item);
        items.push(item);
      }
    } catch (thrown) {
      throw toArchiveError(thrown).within(items.length);
    }
    input.finishNode();
    return items;
  }

  private object(): unknown {
    const { input } = this;
    input.startNode();
    const object: Fields = {};
    let tagged: Tagged | undefined;
    for (let key; (key = input.nextRecordKey()) !== null;) {
      input.setNextName(key);
      if (key.charCodeAt(0) === TILDE && isTag(key)) {
        if (!key.startsWith(KEY_PREFIX)) {
          this.tag(key, (tagged ??= new Tagged()));
          continue;
        }
        key = unescapeText(key.slice(KEY_PREFIX.length));
      }
      let value;
      try {
        value = this.value();
      } catch (thrown) {
        throw toArchiveError(thrown).within(key);
      }
      if (Object.hasOwn(object, key)) throw repeatedKey(key);
      if (value instanceof Pending) this.links!.putLater(object, key, value);
      setField(object, key, value);
    }
    input.finishNode();
    return tagged ? this.untag(object, tagged) : object;
  }

  private tag(key: string, tagged: Tagged): void {
    const { ar } = this;
    if (key === "~parts") {
      const parts = this.value();
      if (!Array.isArray(parts)) throw mismatch("an array as ~parts", parts);
    } else if (key === "~id") {
      if (tagged.id !== undefined) throw repeatedKey(key);
      tagged.id = this.value() ?? null;
    } else if (key === DEFERRED) {
      ar.startNode();
      ar.serializeDeferments();
      ar.finishNode();
    } else {
      if (tagged.tag !== undefined) throw strayKey(tagged.tag, key);
      tagged.tag = key;
      tagged.value = this.taggedValue(key);
    }
  }

  private untag(object: Fields, { id, tag, value }: Tagged): unknown {
    if (tag === undefined) value = object;
    else for (const key in object) if (Object.hasOwn(object, key)) throw strayKey(tag, key);
    if (id !== undefined) (this.links ??= new Links()).define(id, value);
    return value;
  }

  private taggedValue(tag: string): unknown {
    const kind = TAGS.get(tag);
    if (kind) return this.builtIn(kind);
    if (tag.startsWith(CLASS_PREFIX)) {
      const { pointer } = this.classes.named(unescapeText(tag.slice(CLASS_PREFIX.length)));
      return this.input.read(null, pointer);
    }
    const payload = this.value();
    if (tag === "~value") return payload;
    if (tag !== "~ref") return untagPrimitive(tag, payload);
    this.references++;
    return (this.links ??= new Links()).refer(payload);
  }

  private builtIn(kind: ObjectKind): object {
    if (kind === ARRAY_BUFFER) return make(ARRAY_BUFFER, this.input.readBytes(null, 1));
    const { references } = this;
    const payload = this.value();
    // What a reference leads to may be absent so far, or itself wait for one.
    const links = this.references > references ? this.links : undefined;
    if ("make" in kind) return links ? links.makeLater(kind, payload) : make(kind, payload);
    const target = kind.create();
    if (!links) kind.fill(target as never, payload, this);
    else links.fillLater(payload, (settled) => kind.fill(target as never, settled, this));
    return target;
  }
}

function strayKey(tag: string, key: string): ArchiveError {
  const reason = `an object with the tag ${describe(tag)} cannot also have the key ${describe(key)}`;
  return new ArchiveError("malformed", reason);
}

export function loadText(ar: InputArchive, classes: ClassList): unknown {
  // Any value would do, so the first field of another program's JSON would pass for all of it.
  if (ar.isJsonLike && ar.parsedTextAccess?.isAtUnplacedRoot && !ar.has("value0")) {
    const reason = `the document has no "value0"; load all of it with plain: true (JSON) or inline: true, or give the value's name`;
    throw new ArchiveError("malformed", reason);
  }
  return new TextLoader(ar, classes).load();
}

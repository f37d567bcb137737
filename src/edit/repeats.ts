// A name may occur twice in an object, of which the type reads only the first.

import { VERSION_TAG } from "../core/versions.js";
import type { Contents } from "./content.js";
import { type DraftNode, refusal } from "./draft.js";
import type { Node } from "./node.js";

/**
 * Refuses to remove such a member, since the second would take over. In JSON it cannot change either,
 * since other readers take the last. `members` are the edited children of `source`.
 */
export function checkRepeats(
  source: Node,
  members: readonly DraftNode[],
  contents: Contents,
  isJson: boolean,
): void {
  const nameOf = ({ name }: Node): string =>
    isJson ? name.replace(/\\(?:u[\da-f]{4}|\/)/gi, (escape) => JSON.parse(`"${escape}"`)) : name;
  const unread = new Set(source.children.filter((member) => !member.isDeclared).map(nameOf));
  if (unread.size === 0) return;
  const byPlace = new Map(members.map((draft) => [draft.place, draft]));
  for (const member of source.children) {
    if (member.key === null || member.key === VERSION_TAG || !unread.has(nameOf(member))) continue;
    const draft = byPlace.get(member);
    const node = draft?.saved;
    const isSame = !node || (node.before && contents.of(node) === contents.of(node.before));
    if (draft && (isSame || !isJson)) continue;
    const reason = `the key ${JSON.stringify(member.key)} is repeated, and only one of its values is read; remove the other from the text`;
    throw refusal("misuse", member, reason);
  }
}

// The names that a declaration must not have, because it would hide something else.

const OF_THE_MODULE = "Root Archive Box Type Unknown";

const OF_TYPESCRIPT = `ArrayLike Awaited Disposable Exclude Extract Generator Iterable NonNullable Omit
  Parameters Partial Pick PropertyDescriptor PropertyKey Readonly Record Required ReturnType`;

// The oldest supported Node lacks these, and the names should not depend on the version that runs.
const OF_NEWER_NODE = `AsyncDisposableStack CloseEvent DisposableStack ErrorEvent Float16Array Iterator
  Navigator Storage SuppressedError Temporal URLPattern WebSocket`;

// Browsers have a thousand more. These are the ones that a program is likely to call a class.
const OF_BROWSERS = `Animation Attr Audio AudioBuffer AudioListener Cache Clipboard Comment Credential
  Document Element FileSystem FontFace Gamepad Highlight History Image ImageData InputEvent Keyboard
  KeyboardEvent Location Lock MouseEvent Node NodeList Notification Option Permissions Plugin Range
  Screen Selection Text Touch Window Worker`;

const LISTED = new Set(
  [OF_THE_MODULE, OF_TYPESCRIPT, OF_NEWER_NODE, OF_BROWSERS].flatMap((names) => names.split(/\s+/)),
);

export function isReserved(name: string): boolean {
  return LISTED.has(name) || name in globalThis;
}

import { Char, isSpace } from "../archives/xml/syntax.js";
import { type Boundary, Finding } from "./boundary.js";

const enum In {
  Text,
  /** After a `<`, until it shows what it begins. */
  Opening,
  StartTag,
  EndTag,
  Section,
}

const DECLARATION = "<?xml ";
const EQUALS = 0x3d;

/** What holds no tags, and how it ends. */
const SECTIONS: Readonly<Record<string, string>> = {
  "<!--": "-->",
  "<![CDATA[": "]]>",
  "<?": "?>",
};

// The parser refuses a DOCTYPE by name, so it has to see that much.
const LONGEST_OPENING = "<!DOCTYPE".length;

export class XmlBoundary implements Boundary {
  found = Finding.Nothing;
  readonly isInFiller = false;
  private state = In.Text;
  private depth = 0;
  /** A declaration names the encoding, so it is kept with its document, as is all after it. */
  private isDeclared = false;
  /** The first characters of what began with `<!` or `<?`. */
  private opening = "";
  private closing = "";
  /** The last bytes of the open tag or section, the newest in the low bits. */
  private recent = 0;
  private quote = 0;

  scan(view: DataView, at: number, end: number): number {
    this.found = Finding.Nothing;
    while (at < end && this.found === Finding.Nothing) {
      let byte = view.getUint8(at++);
      if (this.state === In.Text && this.depth > 0)
        while (byte !== Char.Less && byte !== 0 && at < end) byte = view.getUint8(at++);
      if (byte === 0) this.stop(Finding.Fault);
      else if (this.state === In.Text) this.inText(byte);
      else if (this.state === In.Opening) this.inOpening(byte);
      else if (this.state === In.Section) this.inSection(byte);
      else this.inTag(byte);
    }
    return at;
  }

  private inText(byte: number): void {
    if (byte === Char.Less) {
      this.state = In.Opening;
      this.opening = "<";
    } else if (this.depth === 0 && !isSpace(byte)) this.stop(Finding.Fault);
  }

  private inOpening(byte: number): void {
    this.recent = 0;
    if (this.opening === "<" && byte !== Char.Bang && byte !== Char.Question) {
      this.state = byte === Char.Slash ? In.EndTag : In.StartTag;
      return this.inTag(byte);
    }
    this.opening += String.fromCharCode(byte);
    this.closing = SECTIONS[this.opening];
    if (this.closing && (this.depth > 0 || this.closing !== "]]>")) this.state = In.Section;
    else if (this.opening.length === LONGEST_OPENING) this.stop(Finding.Fault);
  }

  private inSection(byte: number): void {
    if (this.opening.length < DECLARATION.length)
      this.opening += isSpace(byte) ? " " : String.fromCharCode(byte);
    const { recent } = this;
    this.recent = (recent << 8) | byte;
    if (byte !== Char.Greater) return;
    if (!String.fromCharCode((recent >> 8) & 0xff, recent & 0xff, byte).endsWith(this.closing))
      return;
    this.state = In.Text;
    this.isDeclared ||= this.opening === DECLARATION;
    if (this.depth === 0 && !this.isDeclared) this.stop(Finding.Filler);
  }

  private inTag(byte: number): void {
    const { recent } = this;
    // Only a quote after `=` and any spaces begins a value.
    if (recent === EQUALS && isSpace(byte)) return;
    this.recent = byte;
    if (byte === Char.Less) this.stop(Finding.Fault);
    else if (this.quote !== 0) this.quote = byte === this.quote ? 0 : this.quote;
    else if (recent === EQUALS && (byte === Char.Quote || byte === Char.Apostrophe))
      this.quote = byte;
    else if (byte === Char.Greater) {
      if (this.state === In.EndTag) this.depth--;
      else if (recent !== Char.Slash) this.depth++;
      this.state = In.Text;
      if (this.depth <= 0) this.stop(Finding.Document);
    }
  }

  private stop(found: Finding): void {
    this.found = found;
    this.state = In.Text;
    this.depth = this.quote = 0;
    this.isDeclared = false;
  }
}

import type { InlineOption } from "../../../core/format.js";
import type { InputOptions } from "../../../core/options.js";

export interface TextInputOptions extends InputOptions, InlineOption {
  /** Whether a key that nothing reads, or a repeated one, is an error. Default "ignore". */
  unknownFields?: "ignore" | "error";
  /** The largest input, in bytes. Default 256 MiB. */
  maxTextSize?: number;
  /** The most characters in one number. Default 1,100, which holds any double written in full. */
  maxNumberLength?: number;
}

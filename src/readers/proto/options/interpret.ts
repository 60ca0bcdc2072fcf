import type { Diagnostic } from "../../../model/diagnostics/diagnostic.js";
import type { ProtoOption } from "../syntax/tree.js";
import type { OptionResolver } from "./resolver.js";

export type OptionTarget =
  | "file"
  | "extensionRange"
  | "message"
  | "field"
  | "oneof"
  | "enum"
  | "enumValue"
  | "service"
  | "method";

/** One declaration that has option statements. */
export interface OptionSite {
  kind: OptionTarget;
  /** Without a field's `default` and `json_name`. */
  statements: readonly ProtoOption[];
  /** The full name of what encloses the declaration, where the search for a name starts. For a file, its package. */
  scope: string;
  /** The descriptor, whose `options` are set to the encoded `…Options` message. */
  target: { options?: Uint8Array };
}

/**
 * Interprets all the options of one file, once its names are linked, and stores them in each site's `target`. They
 * come together because the standard options of one declaration decide how a custom option of another is encoded.
 */
export function interpretOptions(_sites: readonly OptionSite[], _resolver: OptionResolver): Diagnostic[] {
  return [];
}

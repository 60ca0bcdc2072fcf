import type { Type } from "../../model/types.js";
import { type Code, code } from "../printer/code.js";
import type { DartTypes } from "./types.js";

/** A field, a tuple's item or a parameter. */
export interface Slot {
  name: string;
  type: Code;
  optional: boolean;
  /** Reads it from the `Fields` in `$fields`. */
  read: Code;
  /** Its entry in a map literal. */
  write: Code;
}

export function slot(types: DartTypes, name: string, key: Code, declared: Type, optional: boolean): Slot {
  const { type, codec, nullable } = types.of(declared);
  const read = (how: string): Code => code`$fields.${how}<${type}>(${key}, ${codec})`;
  if (!optional) return { name, optional, type, read: read("need"), write: code`${key}: ${codec}.write(${name}),` };
  // A public field is not promoted by a null check, so a pattern binds its value.
  const write = code`if (${name} case final $given?) ${key}: ${codec}.write($given${nullable && ".value"}),`;
  return nullable
    ? { name, optional, type: code`$rpc.Present<${type}>?`, read: read("present"), write }
    : { name, optional, type: code`${type}?`, read: read("optional"), write };
}

/** Items that end in a comma, each on a line of its own between the brackets. */
export function block(open: Code, items: readonly Code[], close: string): Code {
  if (!items.some(Boolean)) return code`${open}${close}`;
  return code`
    ${open}
      ${items}
    ${close}
  `;
}

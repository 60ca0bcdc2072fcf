import { EDITIONS, type FileDescriptor } from "../descriptors/types.js";
import type { WireFields } from "../descriptors/wire-fields.js";

/** The edition features that change what is on the wire. proto2 and proto3 are sets of them too. */
export interface Features {
  presence: "explicit" | "implicit" | "required";
  closedEnums: boolean;
  packed: boolean;
  checksUtf8: boolean;
  delimited: boolean;
}

/** The number of `features` in each kind of options. */
const FEATURES_FIELD = { file: 50, message: 12, field: 21, oneof: 1, enum: 7 } as const;

export function editionFeatures({ syntax, edition }: FileDescriptor): Features {
  const which = syntax === "editions" ? edition : syntax === "proto3" ? EDITIONS.proto3 : EDITIONS.proto2;
  const modern = which !== EDITIONS.proto2;
  return {
    presence: which === EDITIONS.proto3 ? "implicit" : "explicit",
    closedEnums: !modern,
    packed: modern,
    checksUtf8: modern,
    delimited: false,
  };
}

/** The features of a declaration: those it sets in its options, over those it inherits. */
export function withFeatures(inherited: Features, kind: keyof typeof FEATURES_FIELD, options: WireFields): Features {
  if (!options.has(FEATURES_FIELD[kind])) return inherited;
  const set = options.message(FEATURES_FIELD[kind]);
  const is = (number: number, value: number): boolean | undefined =>
    set.has(number) ? set.integer(number) === value : undefined;
  return {
    presence: ([undefined, "explicit", "implicit", "required"] as const)[set.integer(1) ?? 0] ?? inherited.presence,
    closedEnums: is(2, 2) ?? inherited.closedEnums,
    packed: is(3, 1) ?? inherited.packed,
    checksUtf8: is(4, 2) ?? inherited.checksUtf8,
    delimited: is(5, 2) ?? inherited.delimited,
  };
}

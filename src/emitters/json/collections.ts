import type { MapType, ObjectType, TupleType } from "../../model/types.js";
import { type Code, code, join, literal } from "../printer/code.js";
import type { Check } from "./checks.js";
import type { Codec } from "./codec.js";

/** The check that `variable` is an array with as many items as the tuple takes. */
export function tupleLength(codec: Codec, { items, required, rest }: TupleType, variable: string): Check {
  const fails = [
    code`!Array.isArray(${variable})`,
    required > 0 && code`${variable}.length < ${required}`,
    rest === undefined && code`${variable}.length > ${items.length}`,
  ];
  const length = rest ? `${required} or more` : required === items.length ? required : `${required} to ${items.length}`;
  return codec.checks.expect(join(fails, " || "), `an array of ${length} items`, variable);
}

/** What the text in `key` is as a value of the map's key type, before it is checked. */
export function keyFromText({ module }: Codec, { keys }: MapType): Code {
  const type = module.types.resolve(keys);
  const values =
    type.kind === "enum" ? type.members.map(({ value }) => value) : type.kind === "literal" ? [type.value] : [];
  const numeric = type.kind === "number" || values.some((value) => typeof value === "number");
  return numeric ? code`${module.runtime("toNumber")}(key)` : "key";
}

/** In a loop over an object's keys, passes over those that its index signature does not stand for. */
export function skipDeclared({ fields }: ObjectType): Code {
  const declared = [...new Set(fields.flatMap((field) => [field.name, field.wireName]))];
  return (
    declared.length > 0 &&
    code`if (${join(
      declared.map((name) => code`key === ${literal(name)}`),
      " || ",
    )}) continue;`
  );
}

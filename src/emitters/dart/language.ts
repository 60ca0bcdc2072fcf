import { camelCase, upperFirst } from "../../model/letter-case.js";
import type { Documented } from "../../model/source.js";
import { type Code, code, docs, literal, Name } from "../printer/code.js";
import type { Language } from "../printer/language.js";

/** The names of the core that every generated library exports. */
export const CORE_EXPORTS = ["CallOptions", "Content", "ContentRange", "ErrorDetail", "Present", "RpcException"];

const RESERVED = `assert await break case catch class const continue default do else enum extends false final finally for
  if in is new null rethrow return super switch this throw true try var void while with yield
  abstract as covariant deferred dynamic export extension external factory get implements import interface late library
  mixin operator part required set static typedef when
  bool double int num override hashCode noSuchMethod runtimeType toString toJson fromJson
  BigInt DateTime Deprecated Duration Function Future List Map Never Null Object Stream String Uint8List`;

/** Dart's identifiers are ASCII. `$` is kept for generated code's own names, and a leading `_` would be private. */
function ascii(text: string): string {
  const plain = text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replaceAll("ß", "ss")
    .replace(/\W/gu, (character) => `u${hex(character)}`);
  return /^[a-z]/i.test(plain) ? plain : `value${plain}`;
}

function hex(character: string): string {
  return (character.codePointAt(0) ?? 0).toString(16);
}

export const dart: Language = {
  reserved: new Set([...RESERVED.split(/\s+/), ...CORE_EXPORTS]),
  comment: "//",
  identifier: ascii,
  string: (text) =>
    `'${text.replace(/['\\$]/g, "\\$&").replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (character) => `\\u{${hex(character)}}`)}'`,
  docs: (lines) => lines.map((line) => `/// ${line}`.trimEnd()).join("\n"),
  imports: (imports) => imports.map(({ module }) => `import '${module}';`).join("\n"),
};

/** Types start with a capital and members do not, so that no member can hide a type. */
export function typeName(wanted: string): Name {
  return Name.exported(upperFirst(ascii(wanted)));
}

export function memberName(wanted: string): string {
  return ascii(camelCase(wanted)).replace(/^./, (first) => first.toLowerCase());
}

/** The doc comment and the annotation that stand above a declaration. */
export function preamble({ docs: prose, deprecated }: Documented, ...more: string[]): Code {
  return [docs(prose, ...more), deprecated !== undefined && code`@Deprecated(${literal(deprecated || "Deprecated.")})`];
}

export function constant(value: string | number | boolean | null): Code {
  if (typeof value === "string") return literal(value);
  // An integer literal must be exact, and fit 64 bits.
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

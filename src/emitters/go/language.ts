import { upperFirst, words } from "../../model/letter-case.js";
import type { Language } from "../printer/language.js";
import { docComment } from "./comments.js";

export const KEYWORDS = `break case chan const continue default defer else fallthrough for func go goto if import
  interface map package range return select struct switch type var`.split(/\s+/);

/** What a method's body or signature may mention, and so no parameter may hide. */
const USED = `any bool byte error false float32 float64 int32 int64 nil string true uint32 big context iter json time
  binding pathPart route spelling callVoid callJSON callOptional callContent callStream`.split(/\s+/);

/** `go vet` insists on the standard signature for a method with one of these names. */
const STANDARD_METHODS = `GobDecode GobEncode MarshalJSON MarshalXML ReadByte ReadRune UnmarshalJSON UnmarshalXML
  UnreadByte UnreadRune WriteByte`.split(/\s+/);

/** What the support files export. */
const CORE = `CallOption Content ContentRange ErrorDetail File Nullable Ptr RPCError WithAuthorization WithHTTPClient
  WithHeader WithMetadata WithTimeout WithTraceID`.split(/\s+/);

const INITIALISMS = new Set("API CPU DNS HTML HTTP HTTPS ID IP JSON SKU SQL TLS TTL UI URI URL UUID XML".split(" "));

/** Go inside a declaration: fields, methods and parameters. */
export const goMembers: Language = {
  reserved: new Set([...KEYWORDS, ...USED, ...STANDARD_METHODS]),
  comment: "//",
  identifier: (text) => text.replace(/[^\p{L}\p{Nd}_]/gu, "").replace(/^(?=\p{Nd}|_?$)/u, "x"),
  string: (text) => (text.includes('"') && !/[`\p{C}\p{Zl}\p{Zp}]/u.test(text) ? `\`${text}\`` : quoted(text)),
  docs: docComment,
  imports: (imports) => `import (\n${imports.map(({ module }) => `\t${quoted(module)}\n`).join("")})`,
};

/** Go at the top level of a package that has the support files in it. */
export const go: Language = { ...goMembers, reserved: new Set([...goMembers.reserved, ...CORE]) };

/** An interpreted string literal, which is also how a struct tag holds a value. */
export function quoted(text: string): string {
  return JSON.stringify(text.replace(/\p{Cs}/gu, "\ufffd")).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069\ufeff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** `user_id` gives `UserID`. */
export function mixedCaps(name: string): string {
  const spelt = (word: string): string => (INITIALISMS.has(word.toUpperCase()) ? word.toUpperCase() : upperFirst(word));
  return words(name).map(spelt).join("");
}

/** A name that other packages can see: `1st` gives `X1St`. */
export function exportedName(name: string): string {
  return mixedCaps(name).replace(/^(?!\p{Lu})/u, "X");
}

import type { Documented } from "../../model/source.js";
import { type Code, docs } from "../printer/code.js";
import type { Language } from "../printer/language.js";

export const KEYWORDS: ReadonlySet<string> = new Set(
  `_ abstract assert boolean break byte case catch char class const continue default do double else enum extends false
  final finally float for goto if implements import instanceof int interface long native new null package private
  protected public return short static strictfp super switch synchronized this throw throws transient true try void
  volatile while`.split(/\s+/),
);

/** What every object has, what generated types have, and what would hide the first part of a qualified name. */
const TAKEN = "clone equals finalize getClass hashCode notify notifyAll toString wait yield CODEC java com lembas";

const ESCAPES: Readonly<Record<string, string>> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r" };

export const java: Language = {
  reserved: new Set([...KEYWORDS, ...TAKEN.split(" ")]),
  comment: "//",
  identifier(text) {
    const legal = text.replace(/[^\p{L}\p{Nd}\p{Mn}\p{Mc}_]/gu, "_");
    return /^[\p{L}_]/u.test(legal) ? legal : `_${legal}`;
  },
  // Only ASCII, so that what goes on the wire does not depend on the compiler's `-encoding`.
  string: (text) =>
    `"${text.replace(/[^ -~]|["\\]/g, (unit) => ESCAPES[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)}"`,
  docs(lines) {
    // The compiler reads `\u` even in a comment.
    const safe = lines.map((line) => line.replaceAll("\\", "&#92;").replaceAll("*/", "*&#47;"));
    return safe.length === 1
      ? `/** ${safe[0]} */`
      : `/**\n${safe.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */`;
  },
  imports: (imports) => imports.map(({ module, name }) => `import ${module}.${name};`).join("\n"),
};

/** Users' text as Javadoc that holds no tag or markup of theirs. */
export function prose(text: string): string {
  return text
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll("@", "&#64;")
    .replace(/`([^`\n]+)`/g, "<code>$1</code>")
    .replace(/\n{2,}/g, "\n\n<p>");
}

/** The doc comment of a declaration. `tags` are Javadoc already. */
export function javadoc({ docs: text, deprecated }: Documented, tags: readonly string[] = []): Code {
  const all = deprecated === undefined ? tags : [...tags, `@deprecated ${prose(deprecated)}`];
  return docs(text && prose(text), all.join("\n"));
}

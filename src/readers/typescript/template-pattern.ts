import { type TemplateLiteralType, TypeFlags } from "typescript/sync";

/** A pattern for the strings of a template literal type. It never backtracks over a hole, so it runs in linear time. */
export function templatePattern(type: TemplateLiteralType): string {
  const [head = "", ...texts] = type.texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  const holes = type.getTypes().map((hole, at) => {
    const text = texts[at] ?? "";
    if (hole.flags & TypeFlags.Number) return `-?\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d+)?${text}`;
    if (hole.flags & TypeFlags.BigInt) return `-?\\d+${text}`;
    if (at === texts.length - 1) return `[\\s\\S]*${text}`;
    // As in TypeScript, a hole ends at the first place it can, and takes one character if another follows at once.
    return text === "" ? "[\\s\\S]" : `(?:(?!${text})[\\s\\S])*${text}`;
  });
  return `^${head}${holes.join("")}$`;
}

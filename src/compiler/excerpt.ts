/** The most UTF-16 units of a source line that are shown, and how many of them a clipped line has before the caret. */
const maxLength = 120;
const maxLead = 60;

const unsafe = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
const zeroWidth = /[\p{Mn}\p{Me}\p{Cf}]/u;
const doubleWidth =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}]/u;

/** Spells out the characters that would move the cursor, change colours or reorder text in a terminal. */
export function printable(text: string): string {
  return text.replace(unsafe, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The part of a line around a column (from 1, in UTF-16 units), fit to print, and the cells before its caret. */
export function excerpt(line: string, column: number): { text: string; caret: number } {
  const at = Math.min(column - 1, line.length);
  const start = boundary(line, Math.max(0, Math.min(at - maxLead, line.length - maxLength)));
  const end = boundary(line, start + maxLength);
  const show = (from: number, to: number): string => printable(line.slice(from, to).replaceAll("\t", "  "));
  const before = `${start > 0 ? "..." : ""}${show(start, at)}`;
  return { text: `${before}${show(at, end)}${end < line.length ? "..." : ""}`, caret: width(before) };
}

/** Steps back out of a surrogate pair. */
function boundary(line: string, offset: number): number {
  return (line.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
}

function width(text: string): number {
  let cells = 0;
  for (const character of text) {
    if (!zeroWidth.test(character)) cells += doubleWidth.test(character) ? 2 : 1;
  }
  return cells;
}

import type { DocLine } from "../../../model/doc.js";
import type { Location } from "../../../model/source.js";
import type { Source } from "../descriptors/types.js";

/** The lines of the comment above a declaration, less what is left of a `/**` or a `///`. */
export function docLines(source: Source | undefined, file: string): DocLine[] {
  return (source?.comment ?? []).map(({ text, line, column }, at) => {
    const [marks = ""] = (at === 0 ? /^[/!*](?: |$)/ : /^[/!](?: |$)/).exec(text) ?? [];
    return { text: text.slice(marks.length), location: { file, line, column: column + marks.length } };
  });
}

export function placeOf(source: Source | undefined, file: string): Location {
  return { file, line: source?.line ?? 1, column: source?.column ?? 1 };
}

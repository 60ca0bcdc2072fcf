import type { Documented } from "../../model/source.js";
import { type Code, docs } from "../printer/code.js";

/** A declaration's doc comment, with the `Deprecated:` paragraph that Go's tools look for. */
export function docsOf({ docs: text, deprecated }: Documented, ...more: (string | false)[]): Code {
  return docs(text, ...more, deprecated !== undefined && `Deprecated: ${deprecated || "Do not use it in new code."}`);
}

/** A comment that gofmt, which rewrites lists, headings, links and quotes in doc comments, leaves as it is. */
export function docComment(lines: readonly string[]): string {
  const pieces = lines.join("\n").split(/^ *```[\w-]*$/m);
  const blocks = pieces.flatMap((piece, index) =>
    index % 2 === 1 && isCode(piece) ? [codeBlock(piece)] : prose(piece),
  );
  return blocks
    .map((block, index) => (index > 0 && index < blocks.length - 1 ? block.replace(HEADING, "$&.") : block))
    .join("\n\n")
    .split("\n")
    .map((line) => (line === "" || line.startsWith("\t") ? `//${line}` : `// ${line}`))
    .join("\n");
}

/** One line that gofmt may take for a heading. */
const HEADING = /^\p{Lu}(?:.*[\p{L}\p{Nd}])?$/u;

/** An indented block that starts like a list is rewritten as one, and a build constraint is moved. */
function isCode(text: string): boolean {
  return /^\n+(?![-*+•]\s|\d+[.)]\s)\S/.test(text) && !/^\s*\+build/m.test(text);
}

function codeBlock(text: string): string {
  return text
    .trim()
    .replace(/\n{3,}/g, "\n\n")
    .replace(/^(?=.)/gm, "\t");
}

function prose(text: string): string[] {
  const plain = (line: string): string =>
    line
      .trim()
      .replace(/^#\s+/, "# ")
      .replace(/^\+build/, "+ build")
      .replace(/^(\[[^\]]*\]):/, "$1 :")
      .replace(/(['`])(?=\1)/g, "$1 ");
  const paragraphs = text.split("\n").map(plain).join("\n").trim();
  return paragraphs === "" ? [] : paragraphs.split(/\n{2,}/);
}

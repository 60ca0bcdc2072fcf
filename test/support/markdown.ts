export interface CodeBlock {
  language: string;
  code: string;
  /** The line of its opening fence. */
  line: number;
}

/** Splits a page into its fenced blocks and the rest. */
export function parseMarkdown(text: string): { blocks: CodeBlock[]; prose: string } {
  const blocks: CodeBlock[] = [];
  const prose: string[] = [];
  let open: { indent: string; fence: string; block: CodeBlock } | undefined;
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    const [, indent = "", fence, language = ""] = /^(\s*)(`{3,}|~{3,})\s*([^\s`]*)[^`]*$/.exec(line) ?? [];
    if (open === undefined && fence !== undefined) {
      open = { indent, fence, block: { language, code: "", line: index + 1 } };
      blocks.push(open.block);
    } else if (open === undefined) {
      prose.push(line);
    } else if (fence?.startsWith(open.fence) && language === "") {
      open = undefined;
    } else {
      open.block.code += `${line.startsWith(open.indent) ? line.slice(open.indent.length) : line}\n`;
    }
  }
  return { blocks, prose: prose.join("\n") };
}

/** The targets of the inline links, images and link definitions in prose. */
export function linksOf(prose: string): string[] {
  const matches = prose.replace(/`[^`\n]*`/g, "").matchAll(/\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]:\s*(\S+)/gm);
  return [...matches].map((match) => match[1] ?? match[2]);
}

/** The anchors that GitHub gives the headings in prose. */
export function anchorsOf(prose: string): string[] {
  return [...prose.matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

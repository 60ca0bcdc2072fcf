import { type Code, code } from "../printer/code.js";

/** A line of a struct or of a group of constants. */
export interface Row {
  docs?: Code;
  name: string;
  type: string;
  /** The tag, or `= value`. */
  last?: Code;
}

/** The rows, aligned as gofmt does it: in runs that each comment ends, and by code points. */
export function columns(rows: readonly Row[]): Code {
  const runs: Row[][] = [];
  for (const row of rows) {
    if (row.docs || runs.length === 0) runs.push([]);
    runs.at(-1)?.push(row);
  }
  return runs.map((run) => {
    const names = padded(run.map(({ name }) => name));
    // A row with no third cell ends that column too.
    const blocks: Row[][] = [];
    for (const [index, row] of run.entries()) {
      if (!row.last || !run[index - 1]?.last) blocks.push([]);
      blocks.at(-1)?.push(row);
    }
    const types = blocks.flatMap((block) => padded(block.map(({ type }) => type)));
    return run.map(({ docs, last }, index) => [docs, code`${names[index]} ${types[index]}${last && code` ${last}`}`]);
  });
}

function padded(cells: readonly string[]): string[] {
  const width = cells.reduce((widest, cell) => Math.max(widest, [...cell].length), 0);
  return cells.map((cell) => cell + " ".repeat(width - [...cell].length));
}

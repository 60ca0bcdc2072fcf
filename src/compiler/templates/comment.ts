/**
 * Words `text` as a comment that it cannot break out of. With no `close`, each line starts with `open`. Spaces before
 * `open` indent every line. The result ends with a line break, or is empty when there is no text.
 */
export function comment(text: string | undefined, open = "//", close?: string): string {
  if (text === undefined || text.trim() === "") return "";
  const [mark, end] = [open.trim(), close?.trim()];
  const indent = open.slice(0, open.length - open.trimStart().length);
  const lines = text
    .trimEnd()
    .split(/\r\n|[\n\r\v\f\u0085\u2028\u2029]/)
    .map((line) => inert(line.replace(/(?!\t)[\p{Cc}\p{Bidi_Control}]/gu, " ").trimEnd(), mark, end));
  const lead = mark.startsWith("/*") ? " " : "";
  const framed = end
    ? [mark, ...lines.map((line) => (lead ? ` * ${line}` : line)), lead + end]
    : lines.map((line) => `${mark} ${line}`);
  return framed.map((line) => `${(indent + line).trimEnd()}\n`).join("");
}

function inert(line: string, open: string, close: string | undefined): string {
  // A docstring is a string literal.
  if (close === '"""' || close === "'''")
    return line.replace(/[\\"']/g, (c) => (`\\${close}`.includes(c) ? `\\${c}` : c));
  // Java reads \u000a as a line break even in a comment.
  const text = open.startsWith("/")
    ? line.replace(/\\+u?/g, (run) => (/u$/.test(run) && run.length % 2 === 0 ? `\\${run}` : run))
    : line;
  // C and Make join a line that ends in a backslash to the next, and ?> ends PHP.
  if (!close) return text.replace(/\\$/, "\\.").replaceAll("?>", "? >");
  // Block comments nest in some languages, and XML's hold no double hyphen.
  return [close, open.slice(0, 2), ...(close === "-->" ? ["--"] : [])].reduce(spread, text);
}

/** Puts a space into each `mark` in the text, or in its place if it is one character. */
function spread(text: string, mark: string): string {
  if (mark.length === 1) return text.replaceAll(mark, " ");
  return text.replace(/./g, (unit, at: number) => (mark !== "" && text.startsWith(mark, at) ? `${unit} ` : unit));
}

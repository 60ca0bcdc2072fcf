/** The `filename` parameters of RFC 6266: a plain ASCII one for all readers and, if that loses anything, the exact one. */
export function fileNameParameters(name: string): string {
  const plain = name.replace(/[^ -~]|["\\%]/gu, "_");
  if (plain === name) return `filename="${name}"`;
  const exact = percentEncoded(name, /[^\w!#$&+.^`|~-]/gu);
  // Frodo's and Abide's clients take all that follows `filename=` for the name, so it comes last.
  return `filename*=UTF-8''${exact}; filename="${plain}"`;
}

/** `text` with the characters that match `unsafe` as percent-encoded UTF-8. */
export function percentEncoded(text: string, unsafe: RegExp): string {
  const encode = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return text.replace(unsafe, (character) => Array.from(new TextEncoder().encode(character), encode).join(""));
}

/** The parameters of a header such as `Content-Disposition`, by lower-case name. `name*` stands in for `name`. */
export function headerParameters(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  const exact = new Map<string, string>();
  for (const [, key = "", quoted, bare = ""] of header.matchAll(
    /;[ \t]*([^\s;="]+)=(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g,
  )) {
    // Old browsers send a Windows path as it is, so a backslash escapes only what must be escaped.
    const value = quoted?.replace(/\\(["\\])/g, "$1") ?? bare.trim();
    const name = key.toLowerCase();
    const decoded = name.endsWith("*") ? extendedValue(value) : undefined;
    if (decoded !== undefined) exact.set(name.slice(0, -1), decoded);
    if (!parameters.has(name)) parameters.set(name, value);
  }
  return new Map([...parameters, ...exact]);
}

function extendedValue(value: string): string | undefined {
  const [, encoded] = /^utf-8'[^']*'(.*)$/i.exec(value) ?? [];
  try {
    return encoded === undefined ? undefined : decodeURIComponent(encoded);
  } catch {
    return undefined;
  }
}

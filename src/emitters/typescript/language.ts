import type { Import, Language } from "../printer/language.js";

const KEYWORDS = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof var void while with yield`;
const TYPE_KEYWORDS = "any bigint boolean never number object string symbol undefined unknown";
const GLOBALS = `Array AsyncIterable Awaited BigInt Blob Date Error File Infinity JSON Map Math NaN Number Object Omit
  Parameters Promise Record RegExp ReturnType Set String Symbol Uint8Array exports globalThis module require`;

/** TypeScript, and JavaScript too. */
export const typescript: Language = {
  reserved: new Set(`${KEYWORDS} ${TYPE_KEYWORDS} ${GLOBALS}`.split(/\s+/)),
  comment: "//",
  identifier: (text) => text.replace(/[^\p{ID_Continue}$]/gu, "_").replace(/^(?![\p{ID_Start}$_])/u, "_"),
  string,
  docs(lines) {
    // A tag that the user's prose happens to hold must not switch off the compiler's checks, or hide a declaration.
    const safe = lines.map((line) => line.replaceAll("*/", "*\\/").replace(/@(?=ts-|internal|jsx)/g, "\\u0040"));
    return safe.length === 1
      ? `/** ${safe[0]} */`
      : ["/**", ...safe.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n");
  },
  imports(imports) {
    const modules = new Map<string, Import[]>();
    for (const entry of imports) {
      const entries = modules.get(entry.module) ?? [];
      entries.push(entry);
      modules.set(entry.module, entries);
    }
    const relative = (module: string): number => Number(module.startsWith("."));
    return [...modules]
      .sort(([a], [b]) => relative(a) - relative(b))
      .map(([module, entries]) => importStatement(module, entries))
      .join("\n");
  },
};

function string(text: string): string {
  if (/^[\w ./-]*$/.test(text)) return `"${text}"`;
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const json = JSON.stringify(text).replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069\ufeff]/g, escaped);
  // Pieces of JSON read better between single quotes.
  return text.includes('"') && !/['\\]/.test(text) ? `'${json.slice(1, -1).replaceAll('\\"', '"')}'` : json;
}

function importStatement(module: string, entries: readonly Import[]): string {
  const typeOnly = entries.every((entry) => entry.typeOnly);
  const names = entries.map((entry) => {
    const { name = "default", as } = entry;
    const exported = typescript.identifier(name) === name ? name : string(name);
    return `${entry.typeOnly && !typeOnly ? "type " : ""}${name === as ? name : `${exported} as ${as}`}`;
  });
  const list = names.join(", ").length > 80 ? `{\n  ${names.join(",\n  ")},\n}` : `{ ${names.join(", ")} }`;
  return `import ${typeOnly ? "type " : ""}${list} from ${string(module)};`;
}

import { type Code, code, Name } from "../printer/code.js";
import type { Import, Language } from "../printer/language.js";
import { Scope } from "../printer/scope.js";

const KEYWORDS =
  `False None True and as assert async await break class continue def del elif else except finally for from
  global if import in is lambda nonlocal not or pass raise return try while with yield`.split(/\s+/);

export const python: Language = {
  reserved: new Set(KEYWORDS),
  comment: "#",
  identifier(text) {
    // Python compares names in this form.
    const legal = text.normalize("NFKC").replace(/[^\p{XID_Continue}]|[\u200c\u200d]/gu, "_");
    return /^[\p{XID_Start}_]/u.test(legal) ? legal : `n${legal}`;
  },
  string: (text) =>
    JSON.stringify(text).replace(
      /[\p{C}\u2028\u2029]/gu,
      (character) => `\\U${character.codePointAt(0)?.toString(16).padStart(8, "0")}`,
    ),
  docs(lines) {
    const text = lines.join("\n").replace(/\\|"(?="|$)/g, "\\$&");
    return `"""${text}${lines.length > 1 ? "\n" : ""}"""`;
  },
  imports(imports) {
    const own = imports.filter(({ module }) => module.startsWith("."));
    const standard = imports.filter(({ module }) => !module.startsWith("."));
    return [standard, own].map(statements).filter(Boolean).join("\n\n");
  },
};

/** In the order and the form that isort gives. */
function statements(imports: readonly Import[]): string {
  const plain: string[] = [];
  const from: { module: string; names: string[]; renamed: boolean }[] = [];
  for (const { module, name, as } of imports) {
    const renamed = as !== (name ?? module);
    const text = (name ?? module) + (renamed ? ` as ${as}` : "");
    const group = renamed ? undefined : from.find((each) => each.module === module && !each.renamed);
    if (name === undefined) plain.push(`import ${text}`);
    else if (group) group.names.push(text);
    else from.push({ module, names: [text], renamed });
  }
  return [...plain, ...from.map(({ module, names }) => fromImport(module, names))].join("\n");
}

export function fromImport(module: string, names: readonly string[]): string {
  const line = `from ${module} import ${names.join(", ")}`;
  return line.length <= 88 ? line : `from ${module} import (\n${names.map((name) => `    ${name},\n`).join("")})`;
}

export function imported(module: string, name: string, as = name): Name {
  return Name.imported({ module, name }, as);
}

export const core = imported(".", "_core");

/** The names in a class or a signature. One of `reserved` gets `_` after it, as a keyword does; so does `l`, which linters refuse. */
export function memberScope(...reserved: string[]): Scope {
  return new Scope({ ...python, reserved: new Set([...KEYWORDS, "self", "l", "builtins", "datetime", ...reserved]) });
}

export function pythonValue(value: string | number | boolean | null): string {
  if (typeof value === "string") return python.string(value);
  return value === null ? "None" : value === true ? "True" : value === false ? "False" : String(value);
}

/** Items between brackets, one to a line. */
export function bracketed(open: Code, items: readonly Code[], close: string): Code {
  if (items.length === 0) return code`${open}${close}`;
  return code`
    ${open}
        ${items.map((item) => code`${item},`)}
    ${close}
  `;
}

import type { HttpRule } from "../../../model/definition.js";

/** A template whose variables still have their fields as written. */
export type PathTemplate = Pick<HttpRule, "segments" | "variables" | "suffix">;

const VARIABLE = /^\{([A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*)(?:=([^{}]*))?\}$/;

/** Reads the path of a rule. A string says what is wrong with it. */
export function parseTemplate(path: string): PathTemplate | string {
  if (!path.startsWith("/")) return "does not start with /";
  if (path === "/") return { segments: [""], variables: [] };
  const colon = path.lastIndexOf(":");
  const suffixed = colon > Math.max(path.lastIndexOf("/"), path.lastIndexOf("}"));
  const written: string[] = [];
  const variables: PathTemplate["variables"] = [];
  for (const [, part = ""] of (suffixed ? path.slice(0, colon) : path).matchAll(/\/((?:\{[^{}]*\}|[^/])*)/g)) {
    const [, field, pattern = "*"] = VARIABLE.exec(part) ?? [];
    const start = written.length;
    written.push(...(field === undefined ? [part] : pattern.split("/")));
    if (field !== undefined) variables.push({ field: field.split("."), start, end: written.length });
  }
  const suffix = suffixed ? path.slice(colon + 1) : undefined;
  if (suffix === "") return "has nothing after its colon";
  if (written.filter((text) => text === "**").length > 1) return "has more than one **";
  const fixed = [...written.filter((text) => text !== "*" && text !== "**"), ...(suffix ? [suffix] : [])];
  return (
    fixed.map(literalProblem).find(Boolean) ?? {
      segments: written.map(decodeURIComponent),
      variables,
      ...(suffix !== undefined && { suffix: decodeURIComponent(suffix) }),
    }
  );
}

function literalProblem(written: string): string | undefined {
  if (written === "") return "has an empty segment";
  if (/[{}]/.test(written)) return "has a variable that is malformed, is inside another or is not a whole segment";
  if (/[?#]/.test(written))
    return "has a ? or #; fields that are not in the path are read from the query by themselves";
  try {
    const text = decodeURIComponent(written);
    if (text.includes("*")) return "has a * that is not a whole segment";
    return text === "." || text === ".." ? "has a dot segment, which URLs drop" : undefined;
  } catch {
    return "is not valid percent-encoded UTF-8";
  }
}

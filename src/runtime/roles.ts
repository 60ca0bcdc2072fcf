import { isObject } from "./json/objects.js";

const PLACEHOLDER = /\{([^{}]+)\}/g;
const PLAIN_VALUE = /^[\p{L}\p{M}\p{N}_-]+$/u;

/**
 * Fills the placeholders of each role from the request. A role is left out when a value is missing, or could make
 * it mean something else: one that holds anything but letters, digits, `_` and `-`, or the separator next to it.
 */
export function fillRoles(templates: readonly string[], request: unknown): string[] {
  return templates.flatMap((template) => {
    let safe = true;
    const role = template.replace(PLACEHOLDER, (placeholder, path: string, index: number) => {
      const text = textAt(request, path.split("."));
      const neighbours = [template[index - 1], template[index + placeholder.length]];
      const carriesSeparator = ["_", "-"].some((mark) => neighbours.includes(mark) && text.includes(mark));
      if (carriesSeparator || !PLAIN_VALUE.test(text)) safe = false;
      return text;
    });
    return safe ? [role] : [];
  });
}

function textAt(request: unknown, path: readonly string[]): string {
  const value = path.reduce((holder, key) => (isObject(holder) ? holder[key] : undefined), request);
  return ["string", "number", "bigint", "boolean"].includes(typeof value) ? String(value) : "";
}

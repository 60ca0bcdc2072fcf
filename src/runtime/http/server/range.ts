import type { HttpRequest } from "../message.js";

/**
 * The part of `size` bytes that a request asks for, by RFC 9110. `undefined` means all of it, which is also the answer
 * to several ranges, to a malformed one, and to one that is for another version of the content.
 */
export function requestedRange(
  request: HttpRequest,
  size: number,
  responseHeaders: Headers | undefined,
): { start: number; end: number } | "unsatisfiable" | undefined {
  const [, first = "", last = ""] = /^bytes=(\d*)-(\d*)$/i.exec(request.header("range") ?? "") ?? [];
  if ((first === "" && last === "") || !isSameVersion(request.header("if-range"), responseHeaders)) return undefined;
  if (first !== "" && last !== "" && Number(last) < Number(first)) return undefined;
  if (first === "" && size === 0 && Number(last) > 0) return undefined;
  const start = first === "" ? Math.max(0, size - Number(last)) : Number(first);
  const end = first === "" || last === "" ? size - 1 : Math.min(Number(last), size - 1);
  return start < size ? { start, end } : "unsatisfiable";
}

function isSameVersion(validator: string | undefined, headers: Headers | undefined): boolean {
  if (validator === undefined) return true;
  return (
    !validator.startsWith("W/") && (validator === headers?.get("etag") || validator === headers?.get("last-modified"))
  );
}

import type { RpcError } from "../../errors.js";
import { badRequest, invalid } from "../../json/invalid.js";
import { headerParameters } from "../disposition.js";
import { bodyText } from "./body.js";

export interface Part {
  readonly name: string;
  readonly fileName: string | undefined;
  readonly type: string;
  readonly bytes: Uint8Array;
  /** The size of its headers. */
  readonly overhead: number;
}

const [TAB, LF, CR, SPACE, DASH] = [9, 10, 13, 32, 45];
const END_OF_HEADERS = Uint8Array.of(CR, LF, CR, LF);
const LONGEST_HEADERS = 16_384;

/**
 * The parts of a `multipart/form-data` body, as views of it. Throws a 400 if it is malformed. The platform's own
 * parser differs from host to host, and cannot be stopped at a limit.
 */
export function* parseMultipart(body: Uint8Array, contentType: string): Iterable<Part> {
  const boundary = headerParameters(contentType).get("boundary") ?? "";
  if (!/^[ -~]{1,70}$/.test(boundary)) throw malformed("its Content-Type names no boundary");
  const delimiter = new TextEncoder().encode(`\r\n--${boundary}`);
  // The first delimiter needs no line break before it.
  let position = startsWith(body, delimiter.subarray(2), 0) ? -2 : find(body, delimiter, 0, body.length);
  while (position !== -1) {
    position += delimiter.length;
    if (body[position] === DASH && body[position + 1] === DASH) return;
    while (body[position] === SPACE || body[position] === TAB) position++;
    const end = body[position] === CR ? find(body, END_OF_HEADERS, position, position + LONGEST_HEADERS) : -1;
    if (end < 0) throw malformed("the headers of a part do not end");
    const start = end + END_OF_HEADERS.length;
    const headers = bodyText(body.subarray(position, end));
    const overhead = start - position + delimiter.length;
    // A part with no content may share its last line break with the delimiter.
    position = find(body, delimiter, start - 2, body.length);
    if (position >= 0) yield { ...describe(headers), bytes: body.subarray(start, Math.max(start, position)), overhead };
  }
  throw malformed("it does not end with its boundary");
}

function describe(headers: string): Pick<Part, "name" | "fileName" | "type"> {
  const value = (name: string): string =>
    headers
      .split("\r\n")
      .find((line) => line.toLowerCase().startsWith(`${name}:`))
      ?.slice(name.length + 1)
      .trim() ?? "";
  const parameters = headerParameters(value("content-disposition"));
  const text = (key: string): string | undefined =>
    // Browsers escape these three, and nothing else.
    parameters.has(`${key}*`) ? parameters.get(key) : parameters.get(key)?.replace(/%22|%0D|%0A/g, decodeURIComponent);
  const name = text("name");
  if (name === undefined) throw malformed("a part has no name");
  return { name, fileName: text("filename"), type: value("content-type") };
}

/** Linear, as the patterns cannot overlap themselves by much: a boundary holds no line break. */
function find(bytes: Uint8Array, pattern: Uint8Array, from: number, before: number): number {
  for (
    let i = bytes.indexOf(CR, from);
    i >= 0 && i < before;
    i = bytes[i + 1] === CR ? i + 1 : bytes.indexOf(CR, i + 1)
  ) {
    if (startsWith(bytes, pattern, i)) return i;
  }
  return -1;
}

function startsWith(bytes: Uint8Array, pattern: Uint8Array, start: number): boolean {
  for (let i = 0; i < pattern.length; i++) if (bytes[start + i] !== pattern[i]) return false;
  return true;
}

function malformed(why: string): RpcError {
  return badRequest(invalid(`is not valid multipart/form-data: ${why}`));
}

const strict = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lenient = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

/** Up to this length, calling the platform's decoder costs more than doing the work. */
const SHORT = 48;
/** An array of each short length, for the codes of a string. */
const codesByLength: number[][] = /* @__PURE__ */ Array.from({ length: SHORT + 1 }, (_, length) =>
  Array.from({ length }, () => 0),
);

/** `undefined` if the bytes are not UTF-8, unless `lax`. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, lax: boolean): string | undefined {
  const length = end - start;
  const ascii = length <= 12 ? tinyAscii(bytes, start, length) : shortAscii(bytes, start, length);
  return ascii ?? anyText(bytes, start, end, lax);
}

function anyText(bytes: Uint8Array, start: number, end: number, lax: boolean): string | undefined {
  try {
    return (lax ? lenient : strict).decode(new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start));
  } catch {
    return undefined;
  }
}

function shortAscii(bytes: Uint8Array, start: number, length: number): string | undefined {
  const codes = length <= SHORT ? codesByLength[length] : undefined;
  if (codes === undefined) return undefined;
  let seen = 0;
  for (let i = 0; i < length; i++) {
    const code = bytes[start + i] ?? 0;
    seen |= code;
    codes[i] = code;
  }
  return seen < 128 ? String.fromCharCode.apply(undefined, codes) : undefined;
}

/** Up to 12 bytes. A call with a fixed number of arguments is by far the quickest way to a string. */
function tinyAscii(bytes: Uint8Array, at: number, length: number): string | undefined {
  if (length === 0) return "";
  const a = bytes[at] ?? 0;
  let seen = a;
  if (length === 1) return seen < 128 ? String.fromCharCode(a) : undefined;
  const b = bytes[at + 1] ?? 0;
  seen |= b;
  if (length === 2) return seen < 128 ? String.fromCharCode(a, b) : undefined;
  const c = bytes[at + 2] ?? 0;
  seen |= c;
  if (length === 3) return seen < 128 ? String.fromCharCode(a, b, c) : undefined;
  const d = bytes[at + 3] ?? 0;
  seen |= d;
  if (length === 4) return seen < 128 ? String.fromCharCode(a, b, c, d) : undefined;
  const e = bytes[at + 4] ?? 0;
  seen |= e;
  if (length === 5) return seen < 128 ? String.fromCharCode(a, b, c, d, e) : undefined;
  const f = bytes[at + 5] ?? 0;
  seen |= f;
  if (length === 6) return seen < 128 ? String.fromCharCode(a, b, c, d, e, f) : undefined;
  const g = bytes[at + 6] ?? 0;
  seen |= g;
  if (length === 7) return seen < 128 ? String.fromCharCode(a, b, c, d, e, f, g) : undefined;
  const h = bytes[at + 7] ?? 0;
  seen |= h;
  if (length === 8) return seen < 128 ? String.fromCharCode(a, b, c, d, e, f, g, h) : undefined;
  const i = bytes[at + 8] ?? 0;
  seen |= i;
  if (length === 9) return seen < 128 ? String.fromCharCode(a, b, c, d, e, f, g, h, i) : undefined;
  const j = bytes[at + 9] ?? 0;
  seen |= j;
  if (length === 10) return seen < 128 ? String.fromCharCode(a, b, c, d, e, f, g, h, i, j) : undefined;
  const k = bytes[at + 10] ?? 0;
  seen |= k;
  if (length === 11) return seen < 128 ? String.fromCharCode(a, b, c, d, e, f, g, h, i, j, k) : undefined;
  const l = bytes[at + 11] ?? 0;
  seen |= l;
  return seen < 128 ? String.fromCharCode(a, b, c, d, e, f, g, h, i, j, k, l) : undefined;
}

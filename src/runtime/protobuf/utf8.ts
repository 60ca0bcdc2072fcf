const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lenient = new TextDecoder("utf-8", { ignoreBOM: true });

/** Up to this length, calling the platform's decoder costs more than doing the work. */
const SHORT = 32;

/** `undefined` if the bytes are not UTF-8, unless `lax`. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, lax: boolean): string | undefined {
  if (end - start <= SHORT) {
    const codes: number[] = new Array(end - start);
    let seen = 0;
    for (let i = start; i < end; i++) {
      const code = bytes[i] ?? 0;
      seen |= code;
      codes[i - start] = code;
    }
    if (seen < 128) return String.fromCharCode(...codes);
  }
  try {
    return (lax ? lenient : strict).decode(bytes.subarray(start, end));
  } catch {
    return undefined;
  }
}

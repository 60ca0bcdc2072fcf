const ESCAPES: Record<number, string> = { 9: "\\t", 10: "\\n", 13: "\\r", 34: '\\"', 39: "\\'", 92: "\\\\" };

/** Bytes as a descriptor spells a default. */
export function cEscape(bytes: Uint8Array): string {
  const spell = (byte: number): string =>
    ESCAPES[byte] ?? (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : `\\${byte.toString(8).padStart(3, "0")}`);
  return Array.from(bytes, spell).join("");
}

/** A number as protoc spells a default: with the type's usual digits if they read back the same, or else with all. */
export function floatText(written: number, type: "float" | "double"): string {
  const round = type === "float" ? Math.fround : Number;
  const value = round(written);
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (Object.is(value, -0)) return "-0";
  const short = general(value, type === "float" ? 6 : 15);
  return round(Number(short)) === value ? short : general(value, type === "float" ? 9 : 17);
}

/** C's `%g`. */
function general(value: number, digits: number): string {
  const [mantissa = "", power = ""] = value.toExponential(digits - 1).split("e");
  const exponent = Number(power);
  const trim = (text: string): string => (text.includes(".") ? text.replace(/\.?0*$/, "") : text);
  if (exponent >= -4 && exponent < digits) return trim(value.toFixed(digits - 1 - exponent));
  return `${trim(mantissa)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

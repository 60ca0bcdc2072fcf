/** @import { RpcCodec } from "./codec.js" */
import { mustBe } from "./codec.js";

/**
 * ProtoJSON has the numbers that JSON lacks as strings.
 * @type {RpcCodec}
 */
export const asProtoFloat = (value, { out }) => {
  if (typeof value === "number") return out && !Number.isFinite(value) ? String(value) : value;
  const special = !out && (value === "NaN" || value === "Infinity" || value === "-Infinity");
  return special ? Number(value) : mustBe("a number", value);
};

/**
 * A value is its name. One that comes as a number with no name here is kept as that number's digits.
 * @type {(names: Record<string, string>) => RpcCodec}
 */
export const asProtoEnum = (names) => (value, pass) => {
  if (typeof value === "string") return pass.out && /^-?\d+$/.test(value) ? Number(value) : value;
  return !pass.out && Number.isInteger(value) ? (names[String(value)] ?? String(value)) : mustBe("a name", value);
};

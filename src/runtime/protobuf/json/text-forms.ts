import { readDate } from "../../json/dates.js";
import { expected, Invalid, invalid } from "../../json/invalid.js";
import type { Fields } from "../../json/objects.js";

/** A well-known type that is a string in JSON. */
interface TextForm {
  read(value: unknown): Fields | Invalid;
  write(message: Fields): string | Invalid;
}

const [FIRST_SECOND, LAST_SECOND, LONGEST] = [-62_135_596_800n, 253_402_300_799n, 315_576_000_000n];

const timestamp: TextForm = {
  read(value) {
    const [, head, fraction = "", zone] =
      /^([\d-]+T[\d:]+)(?:\.(\d{1,9}))?(Z|[+-][\d:]+)$/.exec(typeof value === "string" ? value : "") ?? [];
    const date = readDate(`${head}${zone}`);
    const seconds = date instanceof Invalid ? undefined : BigInt(date.getTime() / 1000);
    if (seconds === undefined || seconds < FIRST_SECOND || seconds > LAST_SECOND)
      return expected("an RFC 3339 time, such as 2030-01-31T09:00:00Z", value);
    return { seconds, nanos: Number(fraction.padEnd(9, "0")) };
  },
  write({ seconds = 0n, nanos = 0 }) {
    if (
      typeof seconds !== "bigint" ||
      seconds < FIRST_SECOND ||
      seconds > LAST_SECOND ||
      !isNanos(nanos) ||
      nanos < 0
    ) {
      return invalid("must be a Timestamp in the years 1 to 9999, with nanos from 0 to 999999999");
    }
    return `${new Date(Number(seconds) * 1000).toISOString().slice(0, 19)}${fractionOf(nanos)}Z`;
  },
};

const duration: TextForm = {
  read(value) {
    const [, minus, whole, fraction = ""] =
      /^(-?)(\d{1,12})(?:\.(\d{1,9}))?s$/.exec(typeof value === "string" ? value : "") ?? [];
    if (whole === undefined || BigInt(whole) > LONGEST)
      return expected("a duration of up to 10,000 years, such as 1.5s", value);
    return { seconds: BigInt(minus + whole), nanos: Number(minus + fraction.padEnd(9, "0")) | 0 };
  },
  write({ seconds = 0n, nanos = 0 }) {
    if (
      typeof seconds !== "bigint" ||
      seconds > LONGEST ||
      seconds < -LONGEST ||
      !isNanos(nanos) ||
      Number(seconds) * nanos < 0
    ) {
      return invalid("must be a Duration of up to 10,000 years, whose seconds and nanos have one sign");
    }
    return `${seconds === 0n && nanos < 0 ? "-" : ""}${seconds}${fractionOf(Math.abs(nanos))}s`;
  },
};

const toSnake = (path: string): string => path.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const toCamel = (path: string): string => path.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());

const fieldMask: TextForm = {
  read(value) {
    if (typeof value !== "string" || value.includes("_"))
      return expected("lowerCamel paths with commas between them", value);
    return { paths: value === "" ? [] : value.split(",").map(toSnake) };
  },
  write({ paths = [] }) {
    const fit =
      Array.isArray(paths) && paths.every((path) => typeof path === "string" && !/[A-Z,]|_(?![a-z])/.test(path));
    return fit ? paths.map(toCamel).join() : invalid("must be a FieldMask whose paths have a lowerCamel form");
  },
};

export const TEXT_FORMS: ReadonlyMap<string, TextForm> = new Map([
  ["google.protobuf.Timestamp", timestamp],
  ["google.protobuf.Duration", duration],
  ["google.protobuf.FieldMask", fieldMask],
]);

/** Well-known types whose JSON is that of their one field. */
export const UNWRAPPED = /^google\.protobuf\.(?:Struct|(?:List|Double|Float|U?Int64|U?Int32|Bool|String|Bytes)Value)$/;

export const [ANY, VALUE, NULL_VALUE] = ["google.protobuf.Any", "google.protobuf.Value", "google.protobuf.NullValue"];

/** Whether a type's JSON is anything but the object of its fields. In an `Any`, such JSON stands under `value`. */
export function hasOwnForm(fullName: string): boolean {
  return TEXT_FORMS.has(fullName) || UNWRAPPED.test(fullName) || fullName === ANY || fullName === VALUE;
}

function isNanos(value: unknown): value is number {
  return typeof value === "number" && Number.isInteger(value) && Math.abs(value) < 1e9;
}

function fractionOf(nanos: number): string {
  return nanos === 0
    ? ""
    : `.${String(nanos)
        .padStart(9, "0")
        .replace(/(?:000)+$/, "")}`;
}

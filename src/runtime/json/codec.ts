// All that generated JSON codecs call.
export { readAny, writeAny } from "./any.js";
export { readBytes, writeBytes } from "./bytes.js";
export { readCustom, writeCustom } from "./custom.js";
export { isDate, readDate, writeDate } from "./dates.js";
export { codePoints, isEmail, isUri, isUuid } from "./formats.js";
export { at, expected, Invalid, invalid } from "./invalid.js";
export { FieldNames, getAnyCase, getOwn, isObject, setOwn } from "./objects.js";
export { escaped, readBigint, toNumber, writeBigint } from "./scalars.js";
export { type Candidate, readBest, writeBest } from "./unions.js";

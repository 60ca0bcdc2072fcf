import type { MessageType } from "./descriptor.js";
import { concatBytes } from "./records.js";

/** A deep copy that shares nothing with `message`. */
export function clone<T>(type: MessageType<T>, message: T): T {
  return type.decode(type.encode(message).slice());
}

/**
 * A new message in which `second` is laid over `first` by protobuf's rules: what it sets replaces, lists are joined,
 * and messages and maps are merged.
 */
export function merge<T>(type: MessageType<T>, first: T, second: T): T {
  return type.decode(concatBytes([type.encode(first), type.encode(second)]));
}

/** The number of bytes that `message` encodes to. It costs as much as encoding. */
export function size<T>(type: MessageType<T>, message: T): number {
  return type.encode(message).length;
}

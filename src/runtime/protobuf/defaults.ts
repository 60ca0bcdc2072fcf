import type { MessageType } from "./descriptor.js";
import { getField, setField, zeroOf } from "./field-access.js";

/**
 * A shallow copy in which each scalar or enum field that is not set has its `[default = …]`, or else its zero. Messages
 * and the members of oneofs are left as they are.
 */
export function withDefaults<T extends object>(type: MessageType<T>, message: T): T {
  const copy = { ...message };
  for (const field of type.descriptor.fields) {
    if (field.type.kind === "message" || field.oneof !== undefined || getField(copy, field) !== undefined) continue;
    const value = field.default ?? zeroOf(field.type);
    setField(copy, field, value instanceof Uint8Array ? value.slice() : value);
  }
  return copy;
}

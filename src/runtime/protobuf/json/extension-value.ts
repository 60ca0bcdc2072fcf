import { invalid } from "../../json/invalid.js";
import type { Extension, Message } from "../descriptor.js";
import { getExtension } from "../extensions.js";

/** The value of an extension that is to be written by name, or an `Invalid`: its bytes are first checked here. */
export function extensionValue(message: Message, extension: Extension): unknown {
  try {
    return getExtension(message, extension);
  } catch {
    return invalid("holds bytes that are not a value of its type");
  }
}

import type { Reader, Writer } from "../../json/invalid.js";
import type { KnownTypes, MessageType } from "../descriptor.js";
import { Registry } from "../known-types.js";
import { readMessage } from "./read.js";
import { writeMessage } from "./write.js";

/** How the gateway and the client of a `.proto` service read and write its messages as JSON. */
export class ProtoJson {
  readonly #registry: Registry;

  /** `types` is for `Any` and extensions. */
  constructor(types: KnownTypes) {
    this.#registry = new Registry(types);
  }

  /** Undeclared fields are dropped. In a `result`, so is an enum value that a newer server has added. */
  reader(type: MessageType, of: "request" | "result"): Reader {
    const settings = {
      registry: this.#registry,
      ignoreUnknownFields: true,
      ignoreUnknownEnums: of === "result",
      anyCase: true,
    };
    return (value) => readMessage(type, value, settings);
  }

  writer(type: MessageType): Writer {
    const settings = { registry: this.#registry };
    return (message) => writeMessage(type, message, settings);
  }
}

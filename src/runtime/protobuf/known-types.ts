import type { Extension, KnownTypes, MessageType } from "./descriptor.js";

/** Looks up the types that an `Any` may hold, and extensions. */
export class Registry {
  readonly #messages = new Map<string, MessageType>();
  readonly #extensions = new Map<string, Extension[]>();

  constructor(types: KnownTypes = []) {
    for (const type of types) {
      if ("decode" in type) this.#messages.set(type.fullName, type);
      else this.#extensions.set(type.extendee.fullName, [...this.extensionsOf(type.extendee), type]);
    }
  }

  /** By a type URL, such as `type.googleapis.com/shop.Order`. */
  message(url: string): MessageType | undefined {
    return url.includes("/") ? this.#messages.get(url.slice(url.lastIndexOf("/") + 1)) : undefined;
  }

  extensionsOf(type: MessageType): readonly Extension[] {
    return this.#extensions.get(type.fullName) ?? [];
  }
}

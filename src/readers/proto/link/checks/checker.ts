import type { EnumDescriptor, FileDescriptor, MessageDescriptor } from "../../descriptors/types.js";
import type { Unit } from "../unit.js";
import { checkEnum } from "./enums.js";
import { checkDeclarations, Extensions } from "./extensions.js";
import { featuresIn } from "./features.js";
import { checkField } from "./fields.js";
import { checkFile } from "./file.js";
import { checkMessage } from "./messages.js";
import { checkStyle } from "./style.js";
import { checkVisibility } from "./visibility.js";

/** Applies protobuf's rules to linked files, each after its imports, and keeps what later files need to know. */
export class Checker {
  readonly #closed = new Set<EnumDescriptor>();
  readonly #local = new Set<MessageDescriptor | EnumDescriptor>();
  readonly #extensions = new Extensions();

  check(unit: Unit, files: ReadonlyMap<string, FileDescriptor>): void {
    const inside = featuresIn(unit);
    checkFile(unit, inside(undefined), files);
    checkVisibility(unit, inside(undefined).visibility, this.#local);
    if (unit.tree.edition === "2024") checkStyle(unit, inside);
    for (const entry of unit.enums) {
      const features = inside(entry.parent).inner("enum", entry.descriptor);
      if (features.closedEnums) this.#closed.add(entry.descriptor);
      checkEnum(unit, entry, features);
    }
    for (const message of unit.messages) {
      checkMessage(unit, message, inside(message));
      checkDeclarations(unit, message);
    }
    for (const field of unit.fields) {
      checkField(unit, field, inside(field.parent).inner("field", field.descriptor), this.#closed);
      this.#extensions.check(unit, field);
    }
  }
}

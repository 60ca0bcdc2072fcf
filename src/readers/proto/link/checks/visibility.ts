import type { EnumDescriptor, MessageDescriptor } from "../../descriptors/types.js";
import { MAX_FIELD_NUMBER } from "../ranges.js";
import type { MessageEntry, Unit } from "../unit.js";
import { VISIBILITY } from "./features.js";

/** Adds the file's messages and enums that other files may not use to `local`, and checks those that it uses. */
export function checkVisibility(unit: Unit, byDefault: number, local: Set<MessageDescriptor | EnumDescriptor>): void {
  for (const { node, descriptor, parent } of [...unit.messages, ...unit.enums]) {
    const written = node.kind === "group" ? undefined : node.visibility;
    if (written && unit.tree.edition !== "2024") {
      unit.refuse(`\`${written}\``, "Remove it, or use edition 2024.", node);
      continue;
    }
    const exported = written
      ? written === "export"
      : byDefault === VISIBILITY.all || (byDefault === VISIBILITY.topLevel && !parent);
    if (!exported) local.add(descriptor);
    else if (parent && byDefault === VISIBILITY.strict && !(node.kind === "enum" && isNamespace(parent))) {
      unit.refuse("Exporting a nested type", "Move it to the top level.", node, "a file with STRICT visibility");
    }
  }
  for (const { definition, name } of unit.references) {
    if (definition.file === unit.file || (definition.kind !== "message" && definition.kind !== "enum")) continue;
    if (local.has(definition.descriptor))
      unit.report("proto-local", { name: definition.fullName, file: definition.file.name }, name);
  }
}

/** A message with `reserved 1 to max` exists only to give enums a scope. */
function isNamespace({ parent, node, descriptor }: MessageEntry): boolean {
  const isLocal = node.kind === "message" && node.visibility !== "export";
  return !parent && isLocal && descriptor.reservedRange.some(({ start, end }) => start === 1 && end > MAX_FIELD_NUMBER);
}

import { FIELD_TYPES } from "../descriptors/types.js";
import type { ProtoIdentifier } from "../syntax/tree.js";
import { isScalar } from "./build-message.js";
import type { Definition, View } from "./symbols.js";
import type { Unit } from "./unit.js";

/** Replaces every name of a type in a file with the full name it means. */
export function resolveNames(unit: Unit, view: View): void {
  const find = (name: ProtoIdentifier, scope: string, types: boolean): Definition | undefined => {
    const { definition, fullName } = view.lookup(name.text, scope, { types });
    if (definition !== undefined) {
      unit.references.push({ definition, name });
      return definition;
    }
    if (unit.incomplete) return undefined;
    const elsewhere = view.lookup(name.text, scope, { types, unimported: true }).definition;
    if (elsewhere && elsewhere.kind !== "package" && !view.visible(elsewhere.fullName)) {
      unit.report("proto-not-imported", { name: name.text, file: elsewhere.file.name }, name);
    } else {
      unit.report("proto-unknown-name", { name: name.text, resolved: fullName }, name);
    }
    return undefined;
  };
  const wrongKind = (name: ProtoIdentifier, { fullName, kind }: Definition, expected: string): void =>
    unit.report("proto-wrong-kind", { name: fullName, kind, expected }, name);
  const findMessage = (name: ProtoIdentifier, scope: string): (Definition & { kind: "message" }) | undefined => {
    const found = find(name, scope, false);
    if (found === undefined || found.kind === "message") return found;
    wrongKind(name, found, "a message");
    return undefined;
  };

  for (const field of unit.fields) {
    const { node, scope, value, extend } = field;
    if (extend) {
      field.extendee = findMessage(extend.extendee, scope);
      field.descriptor.extendee = `.${field.extendee?.fullName ?? extend.extendee.text}`;
    }
    if (node.kind === "group") continue;
    const name = node.kind === "field" ? node.type : node.valueType;
    if (isScalar(name.text)) continue;
    const found = find(name, scope, true);
    value.typeName = `.${found?.fullName ?? name.text}`;
    if (found?.kind === "enum") value.type = FIELD_TYPES.indexOf("enum");
    if (found?.kind === "enum" || found?.kind === "message") field.type = found;
    else if (found) wrongKind(name, found, "a message or an enum");
  }
  for (const { scope, descriptor, node } of unit.methods) {
    descriptor.inputType = `.${findMessage(node.inputType, scope)?.fullName ?? node.inputType.text}`;
    descriptor.outputType = `.${findMessage(node.outputType, scope)?.fullName ?? node.outputType.text}`;
  }
}

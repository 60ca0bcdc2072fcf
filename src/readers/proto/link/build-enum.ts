import type { EnumDescriptor, EnumValueDescriptor } from "../descriptors/types.js";
import type { ProtoEnum } from "../syntax/tree.js";
import { sourceOf } from "./comments.js";
import { qualify } from "./names.js";
import { MAX_INT32, rangeOf } from "./ranges.js";
import { type Container, optionsIn, type Unit } from "./unit.js";

export const VISIBILITIES = { local: 1, export: 2 } as const;

export function buildEnum(unit: Unit, node: ProtoEnum, { scope, entry }: Container): EnumDescriptor {
  const { file } = unit;
  const name = node.name.text;
  const fullName = qualify(scope, name);
  const descriptor: EnumDescriptor = {
    name,
    value: [],
    reservedRange: [],
    reservedName: [],
    source: sourceOf(unit, node),
  };
  if (node.visibility) descriptor.visibility = VISIBILITIES[node.visibility];
  unit.define({ kind: "enum", fullName, descriptor, file }, node.name);
  unit.addOptions("enum", optionsIn(node.body), scope, descriptor);
  unit.enums.push({ fullName, descriptor, node, parent: entry });
  for (const member of node.body) {
    if (member.kind === "reserved") {
      for (const range of member.ranges) descriptor.reservedRange.push(rangeOf(range, MAX_INT32));
      for (const { text } of member.names) descriptor.reservedName.push(text);
    } else if (member.kind === "enumValue") {
      const value: EnumValueDescriptor = {
        name: member.name.text,
        number: Number(member.number.value),
        source: sourceOf(unit, member),
      };
      descriptor.value.push(value);
      // As in C++, a value stands beside its enum, not inside it.
      unit.define({ kind: "enum value", fullName: qualify(scope, value.name), file }, member.name);
      unit.addOptions("enumValue", member.options, scope, value);
    }
  }
  return descriptor;
}

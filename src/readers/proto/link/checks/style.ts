import type { ProtoIdentifier } from "../../syntax/tree.js";
import type { Unit } from "../unit.js";
import type { Features, FeaturesIn } from "./features.js";

const STYLES = {
  TitleCase: /^[A-Z][A-Za-z0-9]*$/,
  lower_snake_case: /^[a-z][a-z0-9]*(?:_[a-z][a-z0-9]*)*$/,
  UPPER_SNAKE_CASE: /^[A-Z][A-Z0-9]*(?:_[A-Z][A-Z0-9]*)*$/,
};

/** Checks the naming style that edition 2024 enforces. */
export function checkStyle(unit: Unit, inside: FeaturesIn): void {
  const check = (name: ProtoIdentifier | undefined, style: keyof typeof STYLES, features: Features): void => {
    if (name && features.enforcesStyle && !name.text.split(".").every((part) => STYLES[style].test(part))) {
      unit.report("proto-naming-style", { name: name.text, style }, name);
    }
  };
  const file = inside(undefined);
  check(unit.tree.body.find((member) => member.kind === "package")?.name, "lower_snake_case", file);

  const oneofs = new Map<object | undefined, Features[]>();
  for (const message of unit.messages) {
    check(message.node.name, "TitleCase", inside(message));
    const nodes = message.node.body.filter((member) => member.kind === "oneof");
    const all = message.descriptor.oneofDecl.map((oneof) => inside(message).inner("oneof", oneof));
    for (const [index, features] of all.entries()) check(nodes[index]?.name, "lower_snake_case", features);
    oneofs.set(message, all);
  }
  for (const { node, descriptor, parent } of unit.fields) {
    const outer = oneofs.get(parent)?.[descriptor.oneofIndex ?? -1] ?? inside(parent);
    if (node.kind !== "group") check(node.name, "lower_snake_case", outer.inner("field", descriptor));
  }
  for (const { node, descriptor, parent } of unit.enums) {
    const features = inside(parent).inner("enum", descriptor);
    check(node.name, "TitleCase", features);
    const nodes = node.body.filter((member) => member.kind === "enumValue");
    for (const [index, value] of descriptor.value.entries())
      check(nodes[index]?.name, "UPPER_SNAKE_CASE", features.inner("enumValue", value));
  }
  const services = unit.tree.body.filter((member) => member.kind === "service");
  for (const [position, service] of unit.file.service.entries()) {
    const features = file.inner("service", service);
    check(services[position]?.name, "TitleCase", features);
    const nodes = services[position]?.body.filter((member) => member.kind === "rpc");
    for (const [index, method] of service.method.entries())
      check(nodes?.[index]?.name, "TitleCase", features.inner("method", method));
  }
}

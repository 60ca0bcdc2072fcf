import { EDITIONS, type MethodDescriptor, type ServiceDescriptor } from "../descriptors/types.js";
import type { ProtoImport, ProtoService } from "../syntax/tree.js";
import { buildEnum } from "./build-enum.js";
import { buildExtensions, buildMessage } from "./build-message.js";
import { sourceOf } from "./comments.js";
import { qualify } from "./names.js";
import { type Container, optionsIn, type Unit } from "./unit.js";

/** Fills in a file's descriptor from its syntax. The names of types and all options are left for later. */
export function buildFile(unit: Unit): void {
  const { file, tree } = unit;
  if (unit.usesEditions) Object.assign(file, { syntax: "editions", edition: EDITIONS[tree.edition] });
  else if (tree.edition === "proto3") file.syntax = "proto3";

  const [statement, ...others] = tree.body.filter((member) => member.kind === "package");
  for (const other of others) unit.refuse("A second package", "Remove it.", other, "one file");
  if (statement) {
    file.package = statement.name.text;
    file.source = sourceOf(unit, statement);
  }
  const scope = file.package ?? "";
  const container: Container = { scope, entry: undefined, messages: file.messageType, extensions: file.extension };
  unit.addOptions("file", optionsIn(tree.body), scope, file);
  for (const member of tree.body) {
    if (member.kind === "import") addImport(unit, member);
    else if (member.kind === "message") buildMessage(unit, member, container);
    else if (member.kind === "enum") file.enumType.push(buildEnum(unit, member, container));
    else if (member.kind === "extend") buildExtensions(unit, member, container);
    else if (member.kind === "service") file.service.push(buildService(unit, member, scope));
  }
}

function addImport({ file }: Unit, { modifier, path }: ProtoImport): void {
  if (modifier === "public") file.publicDependency.push(file.dependency.length);
  if (modifier === "weak") file.weakDependency.push(file.dependency.length);
  (modifier === "option" ? file.optionDependency : file.dependency).push(path.text);
}

function buildService(unit: Unit, node: ProtoService, scope: string): ServiceDescriptor {
  const { file } = unit;
  const fullName = qualify(scope, node.name.text);
  const service: ServiceDescriptor = { name: node.name.text, method: [], source: sourceOf(unit, node) };
  unit.define({ kind: "service", fullName, file }, node.name);
  unit.addOptions("service", optionsIn(node.body), scope, service);
  for (const rpc of node.body) {
    if (rpc.kind !== "rpc") continue;
    const method: MethodDescriptor = {
      name: rpc.name.text,
      inputType: "",
      outputType: "",
      source: sourceOf(unit, rpc),
    };
    if (rpc.clientStreaming) method.clientStreaming = true;
    if (rpc.serverStreaming) method.serverStreaming = true;
    // Even empty braces give a method options.
    if (rpc.body) method.options = new Uint8Array();
    service.method.push(method);
    unit.define({ kind: "method", fullName: qualify(fullName, method.name), file }, rpc.name);
    unit.addOptions("method", rpc.body ?? [], fullName, method);
    unit.methods.push({ scope: fullName, descriptor: method, node: rpc });
  }
  return service;
}

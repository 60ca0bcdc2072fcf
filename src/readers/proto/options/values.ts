import type { ProtoFieldValue, ProtoMessageValue, ProtoValue } from "../syntax/tree.js";
import { Draft } from "./draft.js";
import { fieldNamed, type MessageType, type OptionField } from "./fields.js";
import { findExtension, findField, findGroup } from "./lookup.js";
import { checkEnumValue, checkRequired, mayAdd, mayUse } from "./permits.js";
import { readEnum, readScalar } from "./scalars.js";
import type { Site } from "./site.js";

const ANY_HOSTS = ["type.googleapis.com", "type.googleprod.com"];

/** Adds one value to a field of the draft, or reports why it does not fit. `inText` is set inside a message value. */
export function addValue(site: Site, draft: Draft, field: OptionField, node: ProtoValue, inText: boolean): void {
  const { type, fullName: name } = field;
  if (type === undefined) return;
  if (type.kind === "message") {
    if (node.kind === "messageValue") draft.add(field, readMessage(site, type.message, node));
    else site.report("proto-option-value", { name, expected: `a ${type.message.fullName} in braces` }, node);
    return;
  }
  const reading = type.kind === "enum" ? readEnum(type, node, inText) : readScalar(type.scalar, node, inText);
  if ("expected" in reading) {
    site.report("proto-option-value", { name, expected: reading.expected }, node);
    return;
  }
  if (type.kind === "enum") checkEnumValue(site, field, Number(reading.value), node);
  draft.add(field, reading.value);
}

function readMessage(site: Site, type: MessageType, node: ProtoMessageValue): Draft {
  const draft = new Draft(type, node);
  for (const entry of node.fields) {
    if (entry.bracketed && entry.name.text.includes("/")) packAny(site, draft, entry);
    else addEntry(site, draft, entry);
  }
  return draft;
}

function addEntry(site: Site, draft: Draft, { name, bracketed, colon, value }: ProtoFieldValue): void {
  const { type } = draft;
  // protoc searches from the message being filled in, and buf from the file's package.
  const field = bracketed
    ? findExtension(site, type, name.text, [type.fullName, site.resolver.file.package ?? ""], name)
    : (fieldNamed(type, name.text, site.resolver) ??
      findGroup(site, type, name.text) ??
      findField(site, type, name.text, name));
  if (field?.type === undefined || !mayUse(site, field, name) || !mayAdd(site, draft, field, name)) return;
  if (!colon && field.type.kind !== "message") site.report("proto-option-colon", { name: name.text }, name);
  else if (value.kind !== "listValue") addValue(site, draft, field, value, true);
  else if (field.repeated) for (const item of value.items) addValue(site, draft, field, item, true);
  else site.report("proto-option-value", { name: field.fullName, expected: "one value, as it is not repeated" }, value);
}

function packAny(site: Site, draft: Draft, { name, value }: ProtoFieldValue): void {
  const { resolver } = site;
  const refuse = (reason: string): void => site.report("proto-option-any", { name: name.text, reason }, name);
  const slash = name.text.lastIndexOf("/");
  const typeName = name.text.slice(slash + 1);
  const type = resolver.sees?.(typeName) === false ? undefined : resolver.message(typeName);
  const [url, content] = ["type_url", "value"].map((field) => fieldNamed(draft.type, field, resolver));
  if (draft.type.fullName !== "google.protobuf.Any" || !url || !content) refuse(`${draft.type.fullName} is not an Any`);
  else if (!ANY_HOSTS.includes(name.text.slice(0, slash))) refuse(`it must start with ${ANY_HOSTS.join("/ or ")}/`);
  else if (type === undefined) refuse(`there is no message ${typeName} here`);
  else if (value.kind !== "messageValue") refuse("its value is not a message in braces");
  else if (draft.entries.size > 0) refuse("the Any already has a value");
  else {
    const packed = readMessage(site, type, value);
    checkRequired(site, packed);
    draft.add(url, Buffer.from(name.text));
    draft.add(content, packed.encode());
  }
}

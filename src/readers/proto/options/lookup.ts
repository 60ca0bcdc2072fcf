import { nearestWord } from "../../../model/nearest-word.js";
import type { ProtoSpan } from "../syntax/tree.js";
import { fieldNamed, type MessageType, type OptionField, optionField } from "./fields.js";
import type { Site } from "./site.js";

/** Reports it if the message has no such field. */
export function findField(site: Site, owner: MessageType, name: string, at: ProtoSpan): OptionField | undefined {
  const field = fieldNamed(owner, name, site.resolver);
  if (field === undefined) {
    const names = owner.descriptor.field.map((candidate) => candidate.name);
    site.report("proto-option-unknown", { name, owner: owner.fullName, nearest: nearestWord(name, names) }, at);
  }
  return field;
}

/** Text format calls a group by the name of its message, which is the field's name with capitals. */
export function findGroup(site: Site, owner: MessageType, name: string): OptionField | undefined {
  const field = fieldNamed(owner, name.toLowerCase(), site.resolver);
  const type = field?.type;
  const isGroup = type?.kind === "message" && type.delimited && type.message.fullName === `${owner.fullName}.${name}`;
  return isGroup ? field : undefined;
}

/** Searches from each of the scopes in turn. Reports it if there is no such extension of `owner`. */
export function findExtension(
  site: Site,
  owner: MessageType,
  name: string,
  scopes: string[],
  at: ProtoSpan,
): OptionField | undefined {
  let misplaced: { name: string; extendee: string } | undefined;
  for (const scope of scopes) {
    const found = site.resolver.extension(name, scope);
    if (found === undefined) continue;
    const extendee = found.descriptor.extendee?.slice(1) ?? "";
    if (extendee === owner.fullName) return optionField(found, site.resolver);
    misplaced ??= { name: found.fullName, extendee };
  }
  if (misplaced === undefined) site.report("proto-option-unresolved", { name }, at);
  else site.report("proto-option-extendee", { ...misplaced, owner: owner.fullName }, at);
  return undefined;
}

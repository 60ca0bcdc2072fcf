import type { Extension, FieldDescriptor, MessageType } from "../descriptor.js";

const tables = new WeakMap<MessageType, Map<string, FieldDescriptor>>();

/** A group goes by the name of its message. So does a delimited field that is declared as a group would be. */
export function textName(parent: MessageType, { name, type }: FieldDescriptor): string {
  if (type.kind !== "message" || !type.delimited || !type.message.fullName.startsWith(`${parent.fullName}.`))
    return name;
  const own = type.message.fullName.slice(parent.fullName.length + 1);
  return own.toLowerCase() === name ? own : name;
}

export function fieldNamed(type: MessageType, name: string): FieldDescriptor | undefined {
  let table = tables.get(type);
  if (table === undefined) {
    table = new Map();
    for (const field of type.descriptor.fields) table.set(textName(type, field), field).set(field.name, field);
    tables.set(type, table);
  }
  return table.get(name);
}

/** With its brackets. An item of a MessageSet that is declared within its own message goes by that message's name. */
export function extensionName({ fullName, extendee, field: { type } }: Extension): string {
  const scope = fullName.slice(0, fullName.lastIndexOf("."));
  const isItem = extendee.descriptor.messageSet && type.kind === "message" && type.message.fullName === scope;
  return `[${isItem ? scope : fullName}]`;
}

/** Whether a type URL can stand between brackets. */
export function isTypeUrl(url: string): boolean {
  return /^[\w.~!$&()*+,;=%-][\w.~!$&()*+,;=%/-]*$/.test(url) && !/%(?![\da-f]{2})/i.test(url);
}

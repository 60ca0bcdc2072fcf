import type { ProtoEnum, ProtoExtension, ProtoField, ProtoMessage } from "../../model/protobuf.js";
import { type Code, code, join, literal, Name, paragraphs } from "../printer/code.js";
import { docsOf } from "../typescript/signature.js";
import { blockObject, inlineObject, key, list } from "../typescript/syntax.js";
import type { ProtoContext } from "./context.js";
import { blankFunction, checkFunction, readFunction } from "./read.js";
import { converter, defaultValue, valueType } from "./values.js";
import { writeFunction } from "./write.js";

/** What users read, and the functions behind it, which go further down the file. */
export interface Declared {
  exports: Code;
  functions?: Code;
}

export function declareEnum(context: ProtoContext, declared: ProtoEnum): Declared {
  const name = context.export(declared);
  const values = declared.values.map((value) =>
    inlineObject([
      ["name", literal(value.name)],
      ["number", value.number],
    ]),
  );
  return {
    exports: code`
      ${docsOf(declared)}
      export const ${name} = {
        ${declared.values.map((value) => [docsOf(value), code`${key(value.name)}: ${value.number},`])}
      } as const;
      export type ${name} = (typeof ${name})[keyof typeof ${name}]${!declared.closed && " | (number & {})"};
    `,
    functions: code`
      export const ${context.enumDescriptor(declared)}: ${context.module.runtimeType("EnumDescriptor")} = {
        fullName: ${literal(declared.fullName)},
        closed: ${String(declared.closed === true)},
        values: [
          ${values.map((value) => code`${value},`)}
        ],
      };
    `,
  };
}

export function declareMessage(context: ProtoContext, message: ProtoMessage): Declared {
  const name = context.export(message);
  const { module } = context;
  return {
    exports: code`
      ${docsOf(message)}
      export ${interfaceOf(context, message, name)}

      export const ${name}: ${module.runtimeType("GeneratedMessage")}<${name}> = ${typeValue(context, message, name)};
    `,
    functions: functionsOf(context, message, name),
  };
}

/** An extension's bytes are read and written as the one field of a message of its own. */
export function declareExtension(context: ProtoContext, extension: ProtoExtension, file: string): Declared {
  const { module } = context;
  const { fullName, exportName, location } = extension;
  const holder: ProtoMessage = {
    fullName,
    name: `${exportName}$holder`,
    file,
    fields: [extension],
    oneofs: [],
    extensionRanges: [],
    reservedNames: [],
    location,
  };
  const type = Name.local(holder.name);
  const value = code`${valueType(context, extension)}${extension.label === "list" && "[]"}`;
  const declared = code`${module.runtimeType("Extension")}<${context.export(extension.extendee, "type")}, ${value}>`;
  const parts = join([literal(fullName), context.export(extension.extendee), typeValue(context, holder, type)], ", ");
  return {
    exports: code`
      ${docsOf(extension)}
      export const ${context.export({ name: exportName, file })}: ${declared} = /* @__PURE__ */ ${module.runtime("extension")}(${parts});
    `,
    functions: paragraphs([interfaceOf(context, holder, type), functionsOf(context, holder, type)]),
  };
}

function interfaceOf(context: ProtoContext, message: ProtoMessage, name: Name): Code {
  const firstMembers = new Map([...message.fields].reverse().map((field) => [field.oneof, field]));
  const members = message.fields.map((field) => {
    const oneof = message.oneofs.find(({ localName }) => localName === field.oneof);
    if (oneof === undefined) return !field.embedded && [docsOf(field), memberOf(context, field)];
    if (firstMembers.get(field.oneof) !== field) return undefined;
    const cases = message.fields
      .filter((member) => member.oneof === field.oneof)
      .map((member) => [
        docsOf(member),
        code`| { case: ${literal(member.localName)}; value: ${valueType(context, member)} }`,
      ]);
    return code`
      ${docsOf(oneof)}
      ${key(oneof.localName)}?:
        ${cases}
        | undefined;
    `;
  });
  const bases = message.fields.filter((field) => field.embedded).map((field) => valueType(context, field));
  return code`
    interface ${name}${bases.length > 0 && code` extends ${join(bases, ", ")}`} {
      ${members}
      $unknown?: Uint8Array | undefined;
    }
  `;
}

function memberOf(context: ProtoContext, field: ProtoField): Code {
  const [name, type] = [key(field.localName), valueType(context, field)];
  if (field.label === "list") return code`${name}: ${type}[];`;
  if (field.label === "map") return code`${name}: Record<string, ${type}>;`;
  return field.label === "explicit" && !field.alwaysPresent
    ? code`${name}?: ${type} | undefined;`
    : code`${name}: ${type};`;
}

function typeValue(context: ProtoContext, message: ProtoMessage, type: Name): Code {
  const ranges = message.extensionRanges.map(({ start, end }) =>
    inlineObject([
      ["start", start],
      ["end", end],
    ]),
  );
  const fields = code`
    () => [
      ${message.fields.map((field) => code`${fieldSpec(context, field)},`)}
    ]
  `;
  const spec = blockObject([
    ["fullName", literal(message.fullName)],
    ["fields", message.fields.length === 0 ? "() => []" : fields],
    ["reservedNames", message.reservedNames.length > 0 && list(message.reservedNames.map(literal))],
    ["extensionRanges", ranges.length > 0 && list(ranges)],
    ["messageSet", message.messageSet && "true"],
    ["blank", context.function(message, "blank")],
    ["read", context.function(message, "read")],
    ["write", context.function(message, "write")],
    ["check", context.index.needsCheck(message) && context.function(message, "check")],
  ]);
  return code`/* @__PURE__ */ ${context.module.runtime("messageType")}<${type}>(${spec})`;
}

function fieldSpec(context: ProtoContext, field: ProtoField): Code {
  const { type } = field;
  const usual = type.kind === "message" || field.oneof !== undefined ? "explicit" : "implicit";
  const conversion = inlineObject([
    ["toProto", converter(context, field, "toProto")],
    ["fromProto", converter(context, field, "fromProto")],
  ]);
  return inlineObject([
    ["number", field.number],
    ["name", literal(field.name)],
    [
      "type",
      type.kind === "scalar"
        ? literal(type.scalar)
        : type.kind === "enum"
          ? context.enumDescriptor(type)
          : context.export(type),
    ],
    ["label", field.label !== usual && literal(field.label)],
    ["localName", field.localName !== field.name && literal(field.localName)],
    ["jsonName", field.jsonName !== field.localName && literal(field.jsonName)],
    ["key", field.key && literal(field.key)],
    ["oneof", field.oneof !== undefined && literal(field.oneof)],
    ["packed", field.packed && "true"],
    ["delimited", type.kind === "message" && type.delimited && "true"],
    ["laxUtf8", field.laxUtf8 && "true"],
    ["default", defaultValue(context, field)],
    ["alwaysPresent", field.alwaysPresent && "true"],
    ["embedded", field.embedded && "true"],
    ["conversion", field.conversion && conversion],
  ]);
}

function functionsOf(context: ProtoContext, message: ProtoMessage, type: Name): Code {
  return paragraphs([
    blankFunction(context, message, type),
    readFunction(context, message, type),
    writeFunction(context, message, type),
    context.index.needsCheck(message) && checkFunction(context, message, type),
  ]);
}

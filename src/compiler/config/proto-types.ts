import { dirname } from "node:path";
import type { ValueNode } from "@humanwhocodes/momoa";
import type { ProtoTypeMapping } from "../../readers/reader.js";
import type { JsonDocument } from "./json-document.js";
import { readExport } from "./types.js";
import { readList } from "./values.js";

const examples = {
  proto: '"shop.v1.Money"',
  type: '"./money.ts#Money"',
  toProto: '"./money.ts#moneyToProto"',
  fromProto: '"./money.ts#moneyFromProto"',
};
const keys = ["proto", "type", "toProto", "fromProto"] as const;
const example = `{ ${keys.map((key) => `"${key}": ${examples[key]}`).join(", ")} }`;

/** Reads the config's `protoTypes`: the messages and fields that are the user's own types in code. */
export function readProtoTypes(document: JsonDocument, node: ValueNode): ProtoTypeMapping[] {
  const mappings = new Map<string, ProtoTypeMapping>();
  for (const entry of readList(document, node, { what: '"protoTypes"', example: `[${example}]` })) {
    const members = document.members(entry, [...keys], { what: 'An entry of "protoTypes"', example });
    if (members === undefined) continue;
    for (const key of keys)
      if (!members.has(key)) document.report(entry, "config-missing-key", { key, example: examples[key] });
    const [type, toProto, fromProto] = (["type", "toProto", "fromProto"] as const).map((key) => {
      const value = members.get(key);
      return value && readExport(document, value, key, examples[key]);
    });
    const name = members.get("proto");
    const proto = name?.type === "String" ? name.value : "";
    if (name && proto === "") {
      document.report(name, "config-wrong-value", {
        what: '"proto"',
        expected: "the full name of a message or a field",
        example: examples.proto,
      });
    }
    if (!name || !proto || !type || !toProto || !fromProto) continue;
    if (mappings.has(proto)) document.report(name, "config-repeated", { text: proto });
    mappings.set(proto, { proto, type, toProto, fromProto, base: dirname(document.file) });
  }
  return [...mappings.values()];
}

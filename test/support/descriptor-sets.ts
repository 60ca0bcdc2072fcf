import { isDeepStrictEqual } from "node:util";
import { requirePeer } from "./protobuf-tools.js";

/** What makes `buf build` write a plain FileDescriptorSet with no source info. The output's path comes next. */
export const BUF_BUILD = ["build", "--as-file-descriptor-set", "--exclude-source-info", "-o"];

/**
 * Compares our FileDescriptorSet with buf's, and gives one line for each file that differs, is missing or is extra.
 * Files are compared as messages, with each custom option decoded by the extension that buf's set declares for it, and
 * each Any unpacked. So only the order of the files and the spelling on the wire are ignored: the order of
 * different fields, packing, a message sent in parts, and a zero with no presence. Buf's own copies of
 * `google/protobuf/` are left out.
 */
export function descriptorDifferences(ours: Uint8Array, bufs: Uint8Array): string[] {
  const { createFileRegistry, fromBinary, getExtension } = requirePeer("@bufbuild/protobuf");
  const { FileDescriptorSetSchema, anyUnpack } = requirePeer("@bufbuild/protobuf/wkt");
  const reference = fromBinary(FileDescriptorSetSchema, bufs);
  const byName = ({ file }: { file: { name: string }[] }) => new Map(file.map((entry) => [entry.name, entry]));
  const [actual, expected] = [byName(fromBinary(FileDescriptorSetSchema, ours)), byName(reference)];
  const registry = createFileRegistry(reference);

  // A field that is not set is no own property, so presence is compared too.
  const decoded = (value: unknown): unknown => {
    if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
    if (Array.isArray(value)) return value.map(decoded);
    if (typeof value !== "object" || value === null) return value;
    const { $unknown, ...fields }: { $unknown?: { no: number }[]; $typeName?: string } = value;
    const entries: [string, unknown][] = Object.entries(fields);
    const content = fields.$typeName === "google.protobuf.Any" ? anyUnpack(value, registry) : undefined;
    if (content !== undefined) entries.push(["value", content]);
    for (const number of new Set($unknown?.map(({ no }) => no))) {
      const owner = registry.getMessage(fields.$typeName);
      const extension = owner && registry.getExtensionFor(owner, number);
      if (extension) entries.push([`(${extension.typeName})`, getExtension(value, extension)]);
      else entries.push([`#${number}`, $unknown?.filter(({ no }) => no === number)]);
    }
    return Object.fromEntries(entries.map(([name, field]) => [name, decoded(field)]));
  };

  return [...new Set([...expected.keys(), ...actual.keys()])].flatMap((name) => {
    if (name.startsWith("google/protobuf/") && !actual.has(name)) return [];
    const difference = firstDifference(decoded(actual.get(name)), decoded(expected.get(name)));
    return difference === undefined ? [] : [`${name} ${difference}`];
  });
}

function firstDifference(ours: unknown, bufs: unknown): string | undefined {
  if (isDeepStrictEqual(ours, bufs)) return undefined;
  if (typeof ours === "object" && typeof bufs === "object" && ours !== null && bufs !== null) {
    for (const key of new Set([...Object.keys(ours), ...Object.keys(bufs)])) {
      const inner = firstDifference(Reflect.get(ours, key), Reflect.get(bufs, key));
      if (inner !== undefined) return `.${key}${inner}`;
    }
  }
  return `: ours is ${brief(ours)}, and buf's is ${brief(bufs)}`;
}

function brief(value: unknown): string {
  const text = JSON.stringify(value, (_, part) => (typeof part === "bigint" ? String(part) : part));
  return text?.slice(0, 200) ?? "absent";
}

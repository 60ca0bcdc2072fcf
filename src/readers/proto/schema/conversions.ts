import { relative, resolve } from "node:path";
import type { ModuleExport } from "../../../model/source.js";
import type { ProtoTypeMapping } from "../../reader.js";
import type { Conversions } from "./customise.js";

/** The config's types, with their modules' paths made relative to `root`, the folder that output mirrors. */
export function conversionsFrom(mappings: readonly ProtoTypeMapping[], root: string): Conversions {
  return new Map(
    mappings.map(({ proto, base, type, toProto, fromProto }) => {
      const moved = ({ module, name }: ModuleExport): ModuleExport => ({
        module: module.startsWith(".")
          ? relative(root, resolve(base, module))
              .replaceAll("\\", "/")
              .replace(/^(?!\.\.\/)/, "./")
          : module,
        name,
      });
      return [
        proto.replace(/^\./, ""),
        { kind: "functions", type: moved(type), toProto: moved(toProto), fromProto: moved(fromProto) },
      ];
    }),
  );
}

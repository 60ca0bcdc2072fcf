import type { ProtoFile } from "../../model/protobuf.js";
import type { EmitOptions, OutputFile } from "../emitter.js";
import type { Code } from "../printer/code.js";
import { ProtoContext, type ProtoIndex } from "./context.js";
import { declareEnum, declareExtension, declareMessage } from "./declarations.js";

/** The types file of one `.proto` file. `more` gives what is to stand at its top, such as the services' interfaces. */
export function emitProtoFile(
  file: ProtoFile,
  index: ProtoIndex,
  options: EmitOptions,
  more?: (context: ProtoContext) => Code,
): OutputFile {
  const context = new ProtoContext(file, index, options);
  const declared = [
    ...file.enums.map((each) => declareEnum(context, each)),
    ...file.messages.map((each) => declareMessage(context, each)),
    ...file.extensions.map((each) => declareExtension(context, each, file.path)),
  ];
  const top = more?.(context);
  // A file with nothing in it must still be a module.
  const empty = declared.length === 0 && !top && "export {};";
  return context.module.print([
    top,
    empty,
    ...declared.map(({ exports }) => exports),
    ...declared.map(({ functions }) => functions),
  ]);
}

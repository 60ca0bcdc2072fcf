import type { DiagnosticCode, DiagnosticParams } from "../../../model/diagnostics/catalogue.js";
import type { ProtoSpan } from "../syntax/tree.js";
import type { OptionResolver } from "./resolver.js";

/** For each kind of declaration: the message of its options, and its `OptionTargetType` by number and in words. */
export const TARGETS = {
  file: { message: "FileOptions", number: 1, words: "file" },
  extensionRange: { message: "ExtensionRangeOptions", number: 2, words: "extension range" },
  message: { message: "MessageOptions", number: 3, words: "message" },
  field: { message: "FieldOptions", number: 4, words: "field" },
  oneof: { message: "OneofOptions", number: 5, words: "oneof" },
  enum: { message: "EnumOptions", number: 6, words: "enum" },
  enumValue: { message: "EnumValueOptions", number: 7, words: "enum value" },
  service: { message: "ServiceOptions", number: 8, words: "service" },
  method: { message: "MethodOptions", number: 9, words: "method" },
} as const;

/** The declaration whose options are being interpreted. */
export interface Site {
  kind: keyof typeof TARGETS;
  scope: string;
  resolver: OptionResolver;
  report<Code extends DiagnosticCode>(code: Code, params: DiagnosticParams[Code], at: ProtoSpan): void;
}

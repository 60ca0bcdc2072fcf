export type {
  EmitOptions,
  EmitResult,
  GenerateOptions,
  GenerateResult,
  ReadOptions,
  ReadResult,
} from "../compiler/api.js";
export { emit, formatDiagnostics, generate, read } from "../compiler/api.js";
export { type BreakingOptions, type BreakingResult, findBreakingChanges } from "../compiler/breaking/find.js";
export type { Input as Source } from "../compiler/read.js";
export type { Target } from "../compiler/targets.js";
export type { TemplateContext } from "../compiler/templates/context.js";
export type { Definition, Method, Route, Service } from "../model/definition.js";
export type { Diagnostic } from "../model/diagnostics/diagnostic.js";
export type { Location } from "../model/source.js";
export type { Field, NamedType, Type } from "../model/types.js";
export { type ParseProtoResult, parseProto } from "../readers/proto/syntax/parse.js";
export type { ProtoNode, ProtoSyntaxFile } from "../readers/proto/syntax/tree.js";
export { type ProtoVisitor, walk } from "../readers/proto/syntax/walk.js";

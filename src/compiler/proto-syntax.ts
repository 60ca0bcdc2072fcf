export { type ParseProtoResult, parseProto } from "../readers/proto/syntax/parse.js";
export type * from "../readers/proto/syntax/tree.js";
export { type ProtoVisitor, walk } from "../readers/proto/syntax/walk.js";

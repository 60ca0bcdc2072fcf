export { packAny, unpackAny } from "../runtime/protobuf/any.js";
export { clone, merge, size } from "../runtime/protobuf/clone.js";
export { compare, equals } from "../runtime/protobuf/compare.js";
export { withDefaults } from "../runtime/protobuf/defaults.js";
export type {
  EnumDescriptor,
  Extension,
  FieldDescriptor,
  KnownTypes,
  MessageDescriptor,
  MessageType,
} from "../runtime/protobuf/descriptor.js";
export { encodeDeterministic } from "../runtime/protobuf/deterministic.js";
export { dump } from "../runtime/protobuf/dump.js";
export { getExtension, hasExtension, setExtension } from "../runtime/protobuf/extensions.js";
export { type FromJsonOptions, fromJson } from "../runtime/protobuf/json/from-json.js";
export { type ToJsonOptions, toJson } from "../runtime/protobuf/json/to-json.js";
export { type RandomMessageOptions, randomMessage } from "../runtime/protobuf/random.js";
export { type FromTextOptions, fromText } from "../runtime/protobuf/text/from-text.js";
export { type ToTextOptions, toText } from "../runtime/protobuf/text/to-text.js";
export { timestampFromDate, timestampToDate } from "../runtime/protobuf/timestamps.js";

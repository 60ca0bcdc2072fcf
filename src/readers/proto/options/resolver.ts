import type { EnumDescriptor, FieldDescriptor, FileDescriptor, MessageDescriptor } from "../descriptors/types.js";

/** A linked declaration: its fields have their `type`, `typeName` and `extendee`. */
export interface Resolved<Descriptor> {
  /** With no leading dot. */
  fullName: string;
  descriptor: Descriptor;
  /** The file that declares it. */
  file: FileDescriptor;
}

/** What interpreting the options of one file needs from the linker. */
export interface OptionResolver {
  /** Absolute, for diagnostics. */
  path: string;
  /** The file whose options these are. */
  file: FileDescriptor;
  /**
   * The extension that a name as written (`a.b` or `.a.b`) means inside `scope`, which is a full name or empty, among
   * those that the file can see. Undefined if the name means nothing, or something else.
   */
  extension(name: string, scope: string): Resolved<FieldDescriptor> | undefined;
  /** By full name with no leading dot, imported or not. Must find those of `google/protobuf/descriptor.proto`. */
  message(fullName: string): Resolved<MessageDescriptor> | undefined;
  /** As `message`. */
  enum(fullName: string): Resolved<EnumDescriptor> | undefined;
  /** Whether the file declares or imports this message, as it must to name it in an Any. Without it, all count. */
  sees?(fullName: string): boolean;
}

import type { DiagnosticCode, DiagnosticParams } from "../../../model/diagnostics/catalogue.js";
import { type Diagnostic, diagnostic } from "../../../model/diagnostics/diagnostic.js";
import type {
  EnumDescriptor,
  FieldDescriptor,
  FileDescriptor,
  MessageDescriptor,
  MethodDescriptor,
} from "../descriptors/types.js";
import type { OptionSite } from "../options/interpret.js";
import type * as Tree from "../syntax/tree.js";
import type { Definition } from "./symbols.js";

export interface MessageEntry {
  fullName: string;
  descriptor: MessageDescriptor;
  node: Tree.ProtoMessage | Tree.ProtoGroup;
  parent: MessageEntry | undefined;
  fields: FieldEntry[];
}

export interface EnumEntry {
  fullName: string;
  descriptor: EnumDescriptor;
  node: Tree.ProtoEnum;
  parent: MessageEntry | undefined;
}

/** A field or an extension. What it refers to is filled in as names are resolved. */
export interface FieldEntry {
  fullName: string;
  scope: string;
  descriptor: FieldDescriptor;
  node: Tree.ProtoField | Tree.ProtoMapField | Tree.ProtoGroup;
  parent: MessageEntry | undefined;
  extend: Tree.ProtoExtend | undefined;
  /** The field that has the written type: the descriptor itself or, for a map, its entry's value. */
  value: FieldDescriptor;
  /** What `value` holds, unless that is a scalar or could not be found. */
  type?: Definition;
  extendee?: Definition & { kind: "message" };
}

export interface MethodEntry {
  scope: string;
  descriptor: MethodDescriptor;
  node: Tree.ProtoRpc;
}

/** Where declarations are put: a file or a message. */
export interface Container {
  scope: string;
  entry: MessageEntry | undefined;
  messages: MessageDescriptor[];
  extensions: FieldDescriptor[];
}

/** One file while it is linked: its descriptors, each beside the syntax it came from, outer ones first. */
export class Unit {
  readonly origin: string;
  readonly tree: Tree.ProtoSyntaxFile;
  readonly file: FileDescriptor;
  readonly diagnostics: Diagnostic[] = [];
  readonly definitions: { definition: Definition; name: Tree.ProtoIdentifier }[] = [];
  readonly references: { definition: Definition; name: Tree.ProtoIdentifier }[] = [];
  readonly messages: MessageEntry[] = [];
  readonly enums: EnumEntry[] = [];
  readonly fields: FieldEntry[] = [];
  readonly methods: MethodEntry[] = [];
  readonly sites: OptionSite[] = [];
  /** Some of its text or of its imports could not be read, so a name that is missing is no further mistake. */
  incomplete = false;

  constructor(path: string, origin: string, tree: Tree.ProtoSyntaxFile) {
    this.origin = origin;
    this.tree = tree;
    this.file = {
      name: path,
      dependency: [],
      publicDependency: [],
      weakDependency: [],
      optionDependency: [],
      messageType: [],
      enumType: [],
      service: [],
      extension: [],
    };
  }

  get usesEditions(): boolean {
    return this.tree.edition !== "proto2" && this.tree.edition !== "proto3";
  }

  define(definition: Definition, name: Tree.ProtoIdentifier): void {
    this.definitions.push({ definition, name });
  }

  addOptions(
    kind: OptionSite["kind"],
    statements: OptionSite["statements"],
    scope: string,
    target: OptionSite["target"],
  ): void {
    if (statements.length > 0) this.sites.push({ kind, statements, scope, target });
  }

  /** Reports something that is not allowed: in this file's edition, unless `where` names something else. */
  refuse(what: string, fix: string, at: Tree.ProtoSpan, where?: string): void {
    const edition = this.usesEditions ? `edition ${this.tree.edition}` : this.tree.edition;
    this.report("proto-not-allowed", { what, where: where ?? edition, fix }, at);
  }

  reportEmpty(what: string, member: string, at: Tree.ProtoSpan): void {
    if (!this.incomplete) this.report("proto-empty", { what, member }, at);
  }

  report<Code extends DiagnosticCode>(code: Code, params: DiagnosticParams[Code], { start }: Tree.ProtoSpan): void {
    this.diagnostics.push(diagnostic(code, params, { file: this.origin, line: start.line, column: start.column }));
  }
}

/** Whether a statement sets the standard option with this name, or a part of it. */
export function setsOption({ name: [first] }: Tree.ProtoOption, name: string): boolean {
  return first?.text === name && !first.extension;
}

export function optionsIn(body: readonly Tree.ProtoNode[]): Tree.ProtoOption[] {
  return body.filter((member) => member.kind === "option");
}

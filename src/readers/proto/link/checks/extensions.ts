import { FIELD_TYPES, LABELS, type MessageDescriptor, type Range } from "../../descriptors/types.js";
import type { WireFields } from "../../descriptors/wire-fields.js";
import { isScalar } from "../build-message.js";
import { isMessageSet, RangeIndex } from "../ranges.js";
import { type FieldEntry, type MessageEntry, setsOption, type Unit } from "../unit.js";
import { optionsOf } from "./features.js";
import { isLite } from "./file.js";

const RANGE_OPTIONS = { declaration: 2, verification: 3 } as const;
const VERIFICATION = { declaration: 0, unverified: 1 } as const;
const DECLARATION = { number: 1, fullName: 2, type: 3, reserved: 5, repeated: 6 } as const;

const OPTIONS_MESSAGE =
  /^google\.protobuf\.(?:File|Message|Field|Oneof|Enum|EnumValue|Service|Method|ExtensionRange)Options$/;
const FULL_NAME = /^(?:\.[A-Za-z_]\w*)+$/;

interface Extended {
  /** A range has `declarations` if each of its extensions needs one. */
  ranges: RangeIndex<Range & { declarations: Map<number | undefined, WireFields> | undefined }>;
  used: Map<number, string>;
}

/** Checks extensions against the messages they extend, and against each other across files. */
export class Extensions {
  readonly #extended = new Map<MessageDescriptor, Extended>();

  check(unit: Unit, field: FieldEntry): void {
    const { extendee, extend, descriptor, node, fullName: name } = field;
    if (extendee === undefined || extend === undefined) return;
    if (unit.tree.edition === "proto3" && !OPTIONS_MESSAGE.test(extendee.fullName)) {
      unit.refuse("Extending anything but options", "Move the extension to a file with an edition.", extend.extendee);
    }
    if (isLite(unit.file) && !isLite(extendee.file)) {
      unit.refuse(
        "Extending a message of the full runtime",
        "Remove optimize_for.",
        extend.extendee,
        "a LITE_RUNTIME file",
      );
    }
    if (
      isMessageSet(extendee.descriptor) &&
      (descriptor.label !== LABELS.optional || FIELD_TYPES[descriptor.type] !== "message")
    ) {
      unit.refuse("An extension that is no optional message", "Wrap it in a message.", node, "a message set");
    }

    const { number } = descriptor;
    const { ranges, used } = this.#of(extendee.descriptor);
    const range = ranges.find(number);
    const other = used.get(number);
    if (range === undefined)
      unit.report("proto-extension-number", { name, number, extendee: extendee.fullName }, node.number);
    else if (other !== undefined) unit.report("proto-duplicate-number", { name, number, other }, node.number);
    else used.set(number, name);
    const reason = range?.declarations && mismatch(field, range.declarations.get(number));
    if (reason) unit.report("proto-extension-undeclared", { name, number, extendee: extendee.fullName, reason }, node);
  }

  #of(message: MessageDescriptor): Extended {
    const known = this.#extended.get(message);
    if (known) return known;
    const ranges = message.extensionRange.map((range) => {
      const options = optionsOf(range);
      const all = options.messages(RANGE_OPTIONS.declaration);
      const verified = all.length > 0 || options.integer(RANGE_OPTIONS.verification) === VERIFICATION.declaration;
      const declarations = verified ? new Map(all.map((one) => [one.integer(DECLARATION.number), one])) : undefined;
      return { start: range.start, end: range.end - 1, declarations };
    });
    const extended: Extended = { ranges: new RangeIndex(ranges), used: new Map() };
    this.#extended.set(message, extended);
    return extended;
  }
}

function mismatch({ fullName, descriptor }: FieldEntry, declaration: WireFields | undefined): string | undefined {
  if (declaration === undefined) return "is not declared";
  if (declaration.flag(DECLARATION.reserved)) return "is reserved";
  const [name, type] = [declaration.text(DECLARATION.fullName), declaration.text(DECLARATION.type)];
  const repeated = declaration.flag(DECLARATION.repeated) ?? false;
  if (name !== `.${fullName}`) return `is declared with the name ${name}`;
  if (type !== (descriptor.typeName ?? FIELD_TYPES[descriptor.type])) return `is declared with the type ${type}`;
  if (repeated !== (descriptor.label === LABELS.repeated))
    return `is declared as ${repeated ? "repeated" : "optional"}`;
  return undefined;
}

/** Checks the `declaration` options of a message's extension ranges. */
export function checkDeclarations(unit: Unit, { descriptor, node }: MessageEntry): void {
  if (descriptor.extensionRange.length === 0) return;
  const statements = node.body.flatMap((member) =>
    member.kind === "extensions" ? member.ranges.map(() => member) : [],
  );
  const names = new Set<string>();
  statements.forEach((statement, index) => {
    const range = descriptor.extensionRange[index];
    if (range === undefined) return;
    const options = optionsOf(range);
    const places = statement.options.filter((option) => setsOption(option, "declaration"));
    const numbers = new Set<number>();
    options.messages(RANGE_OPTIONS.declaration).forEach((declaration, position) => {
      const refuse = (reason: string): void =>
        unit.report("proto-declaration", { reason }, places[position] ?? statement);
      const number = declaration.integer(DECLARATION.number) ?? 0;
      const [name, type] = [declaration.text(DECLARATION.fullName), declaration.text(DECLARATION.type)];
      if (options.integer(RANGE_OPTIONS.verification) === VERIFICATION.unverified) refuse("its range is UNVERIFIED");
      if (number < range.start || number >= range.end) refuse(`the number ${number} is outside its range`);
      else if (numbers.has(number)) refuse(`the number ${number} is already declared`);
      numbers.add(number);
      if (name === undefined || type === undefined) {
        if (name !== type || !declaration.flag(DECLARATION.reserved))
          refuse("it needs both full_name and type, or else only reserved");
        return;
      }
      if (!FULL_NAME.test(name)) refuse("full_name must be a full name with a leading dot");
      else if (names.has(name)) refuse(`${name} is already declared`);
      names.add(name);
      if (!isScalar(type) && !FULL_NAME.test(type)) refuse("type must be a scalar, or a full name with a leading dot");
    });
  });
}

import type { FileDescriptor } from "../../descriptors/types.js";
import { optionsIn, type Unit } from "../unit.js";
import { type Features, optionsOf, PRESENCE, placeOf } from "./features.js";

const OPTIONS = { optimizeFor: 9, javaStringCheckUtf8: 27 } as const;
const LITE_RUNTIME = 3;

const liteByFile = new WeakMap<FileDescriptor, boolean>();

export function isLite(file: FileDescriptor): boolean {
  const lite = liteByFile.get(file) ?? optionsOf(file).integer(OPTIONS.optimizeFor) === LITE_RUNTIME;
  liteByFile.set(file, lite);
  return lite;
}

/** Checks a file's imports and its own options. */
export function checkFile(unit: Unit, features: Features, files: ReadonlyMap<string, FileDescriptor>): void {
  const { tree, file } = unit;
  const imported = new Set<string>();
  let afterOptionImport = false;
  for (const member of tree.body) {
    if (member.kind === "extend" && member.body.length === 0) unit.reportEmpty("This extend block", "field", member);
    if (member.kind !== "import") continue;
    const { modifier, path } = member;
    if (imported.has(path.text))
      unit.report("proto-listed-twice", { what: `The import ${JSON.stringify(path.text)}` }, path);
    imported.add(path.text);
    if (tree.edition !== "2024") {
      if (modifier === "option") unit.refuse("`import option`", "Use a plain import, or edition 2024.", member);
    } else if (modifier === "weak") {
      unit.refuse("`import weak`", "Use `import option` or a plain import.", member);
    } else if (modifier !== "option" && afterOptionImport) {
      unit.refuse("An import after an `import option`", "Put the option imports last.", member);
    }
    afterOptionImport ||= modifier === "option";
    const other = files.get(path.text);
    if (other && modifier !== "option" && isLite(other) && !isLite(file)) {
      unit.refuse(
        "Importing a LITE_RUNTIME file",
        "Give both files the same optimize_for.",
        member,
        "a file that is not one",
      );
    }
  }

  if (!unit.usesEditions) return;
  const options = optionsIn(tree.body);
  if (features.presence === PRESENCE.required) {
    const at = options.find(({ name }) => name[1]?.text === "field_presence") ?? placeOf(options, "features", tree);
    unit.refuse("LEGACY_REQUIRED", "Set it on each field that is required.", at, "the options of a file");
  }
  if (optionsOf(file).has(OPTIONS.javaStringCheckUtf8)) {
    unit.refuse(
      "java_string_check_utf8",
      "Use features.(pb.java).utf8_validation.",
      placeOf(options, "java_string_check_utf8", tree),
    );
  }
}

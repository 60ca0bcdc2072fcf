/** The numbers of gogoproto's field options that change what Lembas generates. */
export const GOGO = {
  nullable: 65001,
  embed: 65002,
  customtype: 65003,
  customname: 65004,
  jsontag: 65005,
  stdtime: 65010,
} as const;

/** Every option by what it extends, as runs of names with consecutive numbers. A `$` marks one that takes a string. */
const RUNS: Record<string, Record<number, string>> = {
  Field: {
    65001:
      "nullable embed $customtype $customname $jsontag $moretags $casttype $castkey $castvalue stdtime stdduration wktpointer $castrepeated",
  },
  Enum: { 62001: "goproto_enum_prefix", 62021: "goproto_enum_stringer enum_stringer $enum_customname enumdecl" },
  EnumValue: { 66001: "$enumvalue_customname" },
  Message: {
    64001: "goproto_getters",
    64003: "goproto_stringer verbose_equal face gostring populate",
    64009: "onlyone",
    64013: "equal description testgen benchgen marshaler unmarshaler stable_marshaler sizer",
    64023: "unsafe_marshaler unsafe_unmarshaler goproto_extensions_map goproto_unrecognized",
    64028: "protosizer compare typedecl",
    64033: "messagename goproto_sizecache goproto_unkeyed",
    67008: "stringer",
  },
  File: {
    63001:
      "goproto_getters_all goproto_enum_prefix_all goproto_stringer_all verbose_equal_all face_all gostring_all populate_all stringer_all onlyone_all",
    63013: `equal_all description_all testgen_all benchgen_all marshaler_all unmarshaler_all stable_marshaler_all sizer_all
      goproto_enum_stringer_all enum_stringer_all unsafe_marshaler_all unsafe_unmarshaler_all goproto_extensions_map_all
      goproto_unrecognized_all gogoproto_import protosizer_all compare_all typedecl_all enumdecl_all goproto_registration
      messagename_all goproto_sizecache_all goproto_unkeyed_all`,
  },
};

/** Declares gogoproto's options, for an import of `gogo.proto` that no root has. `undefined` for any other import. */
export function gogoSource(importPath: string): string | undefined {
  if (!/^(?:(?:github\.com\/gogo\/protobuf\/)?gogoproto\/)?gogo\.proto$/.test(importPath)) return undefined;
  const declare = (first: string, names: string): string[] =>
    names
      .split(/\s+/)
      .map(
        (name, index) =>
          `  optional ${name[0] === "$" ? `string ${name.slice(1)}` : `bool ${name}`} = ${Number(first) + index};`,
      );
  const blocks = Object.entries(RUNS).flatMap(([kind, runs]) => [
    `extend google.protobuf.${kind}Options {`,
    ...Object.entries(runs).flatMap(([first, names]) => declare(first, names)),
    "}",
  ]);
  return ['syntax = "proto2";', "package gogoproto;", 'import "google/protobuf/descriptor.proto";', ...blocks, ""].join(
    "\n",
  );
}

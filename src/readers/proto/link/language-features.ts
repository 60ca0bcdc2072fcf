const values = (names: string): string =>
  names
    .split(" ")
    .map((name, number) => `${name} = ${number};`)
    .join(" ");

/** The names and numbers of each language's features. They steer other generators, so their rules are left to those. */
const LANGUAGES = new Map([
  [
    "google/protobuf/go_features.proto",
    `extend google.protobuf.FeatureSet { optional GoFeatures go = 1002; }
message GoFeatures {
  enum APILevel { ${values("API_LEVEL_UNSPECIFIED API_OPEN API_HYBRID API_OPAQUE")} }
  enum StripEnumPrefix { ${values("UNSPECIFIED KEEP GENERATE_BOTH STRIP".replace(/\w+/g, "STRIP_ENUM_PREFIX_$&"))} }
  message OptimizeModeFeature { enum OptimizeMode { ${values("OPTIMIZE_MODE_UNSPECIFIED SPEED CODE_SIZE")} } }
  optional bool legacy_unmarshal_json_enum = 1;
  optional APILevel api_level = 2;
  optional StripEnumPrefix strip_enum_prefix = 3;
  optional OptimizeModeFeature.OptimizeMode optimize_mode = 4;
}`,
  ],
  [
    "google/protobuf/java_features.proto",
    `extend google.protobuf.FeatureSet { optional JavaFeatures java = 1001; }
message JavaFeatures {
  enum Utf8Validation { ${values("UTF8_VALIDATION_UNKNOWN DEFAULT VERIFY")} }
  message NestInFileClassFeature { enum NestInFileClass { ${values("NEST_IN_FILE_CLASS_UNKNOWN NO YES LEGACY")} } }
  optional bool legacy_closed_enum = 1;
  optional Utf8Validation utf8_validation = 2;
  optional bool large_enum = 3;
  optional bool use_old_outer_classname_default = 4;
  optional NestInFileClassFeature.NestInFileClass nest_in_file_class = 5;
}`,
  ],
]);

/** Declares the features of Go or Java, for an import of their file that no root has. `undefined` for any other. */
export function languageFeaturesSource(importPath: string): string | undefined {
  const body = LANGUAGES.get(importPath);
  return body && `syntax = "proto2";\npackage pb;\nimport "google/protobuf/descriptor.proto";\n${body}\n`;
}

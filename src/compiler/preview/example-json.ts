import type { Writer } from "../../runtime/json/invalid.js";
import { ProtoJson as RealJson } from "../../runtime/protobuf/json/codec.js";

/** Stands in for `ProtoJson` in the mock server: it reads requests alike, but its results are JSON already. */
export class ProtoJson extends RealJson {
  override writer(): Writer {
    return (example) => JSON.stringify(example);
  }
}

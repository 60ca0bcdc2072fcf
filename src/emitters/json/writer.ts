import { upperCamel } from "../../model/letter-case.js";
import { isRaw, type ResolvedType } from "../../model/type-index.js";
import type { ArrayType, CustomType, MapType, ObjectType, TupleType, Type } from "../../model/types.js";
import { type Code, code, literal } from "../printer/code.js";
import type { PlainType } from "./checks.js";
import { Codec } from "./codec.js";
import { keyFromText, skipDeclared, tupleLength } from "./collections.js";
import { unionBody } from "./union.js";

/** Statements that check a value, and then the expression for its JSON. */
interface Written {
  checks: Code;
  text: Code;
}

const COMMA_IF_NEEDED = '(json.length > 1 ? "," : "")';

/** Writes the functions that check a value's type and give its JSON text, with only the declared fields. */
export class WriterCodec extends Codec {
  readonly verb = "write";

  exact(): Codec {
    return new WriterCodec(this.module, "exact");
  }

  protected body(type: ResolvedType, hint: string): Code {
    switch (type.kind) {
      case "string":
      case "number":
      case "boolean":
      case "literal":
      case "enum":
        return [
          this.guards(this.checks.plain(type, "value", hint)),
          code`return ${this.#plainText(type, "value", true)};`,
        ];
      case "bigint":
      case "date":
      case "bytes":
      case "json":
        return code`return ${this.function(type, hint)}(value);`;
      case "nullable":
        return code`return value === null ? "null" : ${this.function(type.type, `${hint}Value`)}(value);`;
      case "array":
        return this.#array(type, hint);
      case "tuple":
        return this.#tuple(type, hint);
      case "map":
        return this.#map(type, hint);
      case "object":
        return this.#object(type, hint);
      case "union":
        return unionBody(this, type, hint);
      case "custom":
        return this.#custom(type, hint);
      case "file":
      case "content":
        throw new Error(`A ${type.kind} is never part of JSON, but ${hint} has one.`);
    }
  }

  /** `alone` is for an expression that is not joined to a string. */
  #plainText(type: PlainType, variable: string, alone: boolean): Code {
    if (type.kind === "string") return code`${this.module.runtime("quote")}(${variable})`;
    if (type.kind === "number" || type.kind === "boolean") return alone ? code`String(${variable})` : variable;
    const values = type.kind === "enum" ? type.members.map(({ value }) => value) : [type.value];
    if (this.strictness !== "tolerant" && values.length === 1) return literal(JSON.stringify(values[0]));
    const bare = values.every((value) => typeof value === "string" && JSON.stringify(value) === `"${value}"`);
    return bare && this.strictness !== "tolerant" ? code`'"' + ${variable} + '"'` : code`JSON.stringify(${variable})`;
  }

  /** `text` names the variable that is to hold the JSON of a value with a function of its own. */
  #member(type: Type, variable: string, key: Code, hint: string, text: string): Written {
    const plain = this.inline(type);
    if (plain)
      return {
        checks: this.guards(this.checks.plain(plain, variable, hint), key),
        text: this.#plainText(plain, variable, false),
      };
    const checks = [
      code`const ${text} = ${this.function(type, hint)}(${variable});`,
      code`if (typeof ${text} !== "string") return ${this.at(key, text)};`,
    ];
    return { checks, text };
  }

  #object(type: ObjectType, hint: string): Code {
    const fields = this.variables(type.fields.filter((field) => !isRaw(this.module.types, field.type)));
    if (fields.length === 0 && type.rest === undefined) return [this.objectGuard(), 'return "{}";'];
    let written: "none" | "perhaps" | "some" = "none";
    const statements = fields.map(({ field, variable }, index) => {
      // A client may leave a field with a default to the server.
      const optional = this.mayBeAbsent(field) || (field.default !== undefined && this.module.target === "client");
      const { checks, text } = this.#member(
        field.type,
        variable,
        literal(field.wireName),
        hint + upperCamel(field.name),
        `${variable}$json`,
      );
      const name = `${JSON.stringify(field.wireName)}:`;
      const opens = index === 0 && !optional;
      const prefix =
        written === "perhaps"
          ? code`(json.length > 1 ? ${literal(`,${name}`)} : ${literal(name)})`
          : literal((opens ? "{" : written === "some" ? "," : "") + name);
      written = written === "some" || !optional ? "some" : "perhaps";
      const write = [checks, code`${opens ? "let json =" : "json +="} ${prefix} + ${text};`];
      return [
        index === 0 && optional && 'let json = "{";',
        code`const ${variable} = ${this.property(field.name)};`,
        optional
          ? code`
              if (${variable} !== undefined) {
                ${write}
              }
            `
          : write,
      ];
    });
    return [
      this.objectGuard(),
      fields.length === 0 && 'let json = "{";',
      statements,
      type.rest && this.#entries(type.rest, skipDeclared(type), hint),
      'return json + "}";',
    ];
  }

  #entries(values: Type, first: Code, hint: string, source: Code = "Object.entries(value)", key: Code = "key"): Code {
    const { checks, text } = this.#member(values, "item", key, `${hint}Value`, "text");
    return code`
      for (const [key, item] of ${source}) {
        if (item === undefined) continue;
        ${first}
        ${checks}
        json += ${COMMA_IF_NEEDED} + ${this.module.runtime("quote")}(${key}) + ":" + ${text};
      }
    `;
  }

  #map(type: MapType, hint: string): Code {
    const isMap = type.container === "map";
    const key = isMap ? "String(key)" : "key";
    const checked = isMap || this.module.types.resolve(type.keys).kind !== "string";
    const keyChecks = checked && [
      code`const name = ${this.function(type.keys, `${hint}Key`)}(${isMap ? "key" : keyFromText(this, type)});`,
      code`if (typeof name !== "string") return ${this.at(key, "name")};`,
    ];
    // A Map would pass for an empty record.
    const notRecord = code`!${this.module.runtime("isObject")}(value) || value instanceof Map`;
    return [
      this.guards([
        isMap
          ? this.checks.expect("!(value instanceof Map)", "a Map", "value")
          : this.checks.expect(notRecord, "an object", "value"),
      ]),
      'let json = "{";',
      this.#entries(type.values, keyChecks, hint, isMap ? "value" : undefined, key),
      'return json + "}";',
    ];
  }

  #array(type: ArrayType, hint: string): Code {
    const isSet = type.container === "set";
    return code`
      ${this.guards([isSet ? this.checks.expect("!(value instanceof Set)", "a Set", "value") : this.checks.expect("!Array.isArray(value)", "an array", "value")])}
      ${isSet && "const items = [...value];"}
      let json = "[";
      ${this.#items(type.items, isSet ? "items" : "value", 0, hint)}
      return json + "]";
    `;
  }

  #items(type: Type, array: string, start: number, hint: string): Code {
    const { checks, text } = this.#member(type, "item", "index", `${hint}Item`, "text");
    return code`
      for (let index = ${start}; index < ${array}.length; index++) {
        const item: unknown = ${array}[index];
        ${checks}
        if (index > 0) json += ",";
        json += ${text};
      }
    `;
  }

  #tuple(type: TupleType, hint: string): Code {
    const items = type.items.map((item, index) => {
      const { checks, text } = this.#member(item, `$${index}`, index, `${hint}Item${index}`, `$${index}$json`);
      const write = [
        code`const $${index}: unknown = value[${index}];`,
        checks,
        code`json += ${index > 0 && '"," + '}${text};`,
      ];
      if (index < type.required) return write;
      // An optional item that is there as `undefined` ends the tuple, unless more follows.
      return code`
        if (value.slice(${index}).some((item) => item !== undefined)) {
          ${write}
        }
      `;
    });
    return code`
      ${this.guards([tupleLength(this, type, "value")])}
      ${items.length > 0 || type.rest ? "let" : "const"} json = "[";
      ${items}
      ${type.rest && this.#items(type.rest, "value", type.items.length, hint)}
      return json + "]";
    `;
  }

  #custom({ wire, conversion }: CustomType, hint: string): Code {
    const toJSON = conversion.kind === "functions" && code`, ${this.module.user(conversion.toJSON, "value")}`;
    return code`return ${this.module.runtime("writeCustom")}(value, ${this.function(wire, `${hint}Wire`)}${toJSON});`;
  }
}

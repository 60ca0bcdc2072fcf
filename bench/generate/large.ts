import { lembasCli } from "../workspace.js";
import { compilerOptions, type Generator } from "./projects.js";

const fieldTypes = [
  "string",
  "number",
  "boolean",
  "Date",
  "string[]",
  '"low" | "high"',
  "string | null",
  "Record<string, number>",
  "bigint",
  "Address",
];

/** A service in which each method has a request and a result of its own, with ten fields each. */
export function largeService(methods: number): Generator {
  const numbers = Array.from({ length: methods }, (_, at) => at);
  const object = (name: string): string => {
    const fields = fieldTypes.map((type, at) => {
      const comment = at === 0 ? "  /** The first field.\n   * @maxLength 80 */\n" : "";
      return `${comment}  field${at}${at % 4 === 3 ? "?" : ""}: ${type};\n`;
    });
    return `export interface ${name} {\n${fields.join("")}}\n`;
  };
  const definition = [
    "export interface LargeService {",
    ...numbers.map(
      (at) =>
        `  /** Method ${at}. */\n  ${at === methods - 1 ? "add" : `method${at}`}(request: Request${at}): Promise<Result${at}>;`,
    ),
    "}",
    "export interface Address { street: string; city: string }",
    ...numbers.flatMap((at) => [object(`Request${at}`), object(`Result${at}`)]),
  ].join("\n");
  return {
    name: `lembas, ${methods.toLocaleString("en-US")} methods, ${(methods * 2 * fieldTypes.length).toLocaleString("en-US")} fields`,
    files: { "large.ts": definition, "tsconfig.json": JSON.stringify({ compilerOptions }) },
    args: [lembasCli, "generate", "large.ts"],
    outputs: ["large.gen.gateway.ts", "large.gen.client.ts", "large.gen.mock.ts"],
  };
}

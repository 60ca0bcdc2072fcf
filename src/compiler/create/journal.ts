import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** Changes files in a way that can be taken back. */
export class Journal {
  /** The path of the last change that was tried. */
  current = "";
  readonly #undos: (() => void)[] = [];

  /** Makes the folder of a file that is about to be written, and notes what the file holds. */
  expect(path: string): void {
    this.current = path;
    const made = mkdirSync(dirname(path), { recursive: true });
    if (made !== undefined) this.#undos.push(() => rmSync(made, { recursive: true, force: true }));
    const before = existsSync(path) ? readFileSync(path) : undefined;
    this.#undos.push(() => (before ? writeFileSync(path, before) : rmSync(path, { force: true })));
  }

  write(path: string, content: string | Uint8Array): void {
    this.expect(path);
    writeFileSync(path, content);
  }

  undo(): void {
    for (const step of this.#undos.splice(0).reverse()) {
      try {
        step();
      } catch {
        // A file that cannot be written now was not changed before, and the other steps must still run.
      }
    }
  }
}

import { LibraryClient, RpcError } from "./gen/js/shop/v1/library.gen.client.js";

const client = new LibraryClient(process.argv[2] ?? "");
for await (const { books = [] } of client.listBooks({})) {
  for (const book of books) {
    const calls = [
      () => client.getBook(book),
      () => client.updateBook({ book, updateMask: "pages,copiesSold" }),
      () => client.moveBook(book),
      async () => client.saveBook(await client.purgeBook(book)),
      () => client.saveBook(book),
    ];
    for (const call of calls) {
      await call().catch((error) => console.log(error instanceof RpcError ? error.message : error));
    }
  }
}
const zero = await client.saveBook({});
console.log(`[${zero.name}]`, `${zero.id}`, zero.state, zero.ratings?.length, zero.edition === undefined);
console.log(`${await client.shout(-Infinity)}`);

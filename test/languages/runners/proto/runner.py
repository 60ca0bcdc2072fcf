import math
import sys
from collections.abc import Callable

from shop_v1_library_client import Book, Change, Empty, LibraryClient, RpcError

client = LibraryClient(sys.argv[1])
calls: list[Callable[[Book], object]] = [
    client.get_book,
    lambda book: client.update_book(Change(book=book, update_mask="pages,copiesSold")),
    client.move_book,
    lambda book: client.save_book(client.purge_book(book)),
    client.save_book,
]
for shelf in client.list_books(Empty()):
    for book in shelf.books:
        for call in calls:
            try:
                call(book)
            except RpcError as error:
                print(error.message)
zero = client.save_book(Book())
print(f"[{zero.name}]", zero.id, zero.state, len(zero.ratings), str(zero.edition is None).lower())
print(client.shout(-math.inf))

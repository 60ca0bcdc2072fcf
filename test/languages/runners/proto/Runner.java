import java.util.List;
import java.util.function.Consumer;
import lembas.RpcException;
import shop.v1.library.Book;
import shop.v1.library.Change;
import shop.v1.library.Empty;
import shop.v1.library.LibraryClient;
import shop.v1.library.Shelf;

public class Runner {
  public static void main(String[] args) {
    var client = new LibraryClient(args[0]);
    List<Consumer<Book>> calls = List.of(
        client::getBook,
        book -> client.updateBook(new Change(book, "pages,copiesSold")),
        client::moveBook,
        book -> client.saveBook(client.purgeBook(book)),
        client::saveBook);
    for (Shelf shelf : client.listBooks(new Empty())) {
      for (Book book : shelf.books()) {
        for (Consumer<Book> call : calls) {
          try {
            call.accept(book);
          } catch (RpcException error) {
            System.out.println(error.getMessage());
          }
        }
      }
    }
    Book zero = client.saveBook(Book.builder().build());
    System.out.printf("[%s] %s %s %s %s%n", zero.name(), zero.id(), zero.state().value(), zero.ratings().size(), zero.edition() == null);
    System.out.println(client.shout(Double.NEGATIVE_INFINITY));
  }
}

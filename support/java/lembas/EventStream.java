package lembas;

import java.util.Iterator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * The items of a server stream, which can be gone through once. Use it in a try-with-resources: closing it, from any
 * thread, ends the call. Iterating throws {@link RpcException} if the server fails or the stream is cut.
 */
public final class EventStream<T> implements Iterable<T>, AutoCloseable {
  private final Iterator<T> items;
  private final Runnable onClose;
  private boolean taken;

  EventStream(Iterator<T> items, Runnable onClose) {
    this.items = items;
    this.onClose = onClose;
  }

  /** A stream of these items, for a stand-in in tests. */
  public static <T> EventStream<T> of(Iterable<T> items) {
    return new EventStream<>(items.iterator(), () -> {});
  }

  @Override
  public Iterator<T> iterator() {
    if (taken) throw new IllegalStateException("A stream can be gone through only once.");
    taken = true;
    return items;
  }

  /** The items as a Stream, which closes this one when it is closed. */
  public Stream<T> stream() {
    return StreamSupport.stream(spliterator(), false).onClose(onClose);
  }

  @Override
  public void close() {
    onClose.run();
  }
}

package lembas;

import java.util.Iterator;
import java.util.NoSuchElementException;

/** Turns a reply's events into a method's items. */
final class EventItems<T> implements Iterator<T> {
  private final Route route;
  private final Codec<T> codec;
  private final ReplyBody body;
  private final EventParser events;
  private volatile boolean closed;
  private boolean ready;
  private T item;

  EventItems(Route route, Codec<T> codec, ReplyBody body) {
    this.route = route;
    this.codec = codec;
    this.body = body;
    this.events = new EventParser(body);
  }

  @Override
  public boolean hasNext() {
    try {
      while (!ready && !closed) advance();
    } catch (RpcException failure) {
      if (closed) return false;
      close();
      throw failure;
    }
    return ready;
  }

  @Override
  public T next() {
    if (!hasNext()) throw new NoSuchElementException();
    ready = false;
    return item;
  }

  void close() {
    closed = true;
    body.close();
  }

  private void advance() {
    EventParser.Event event = events.next();
    if (event == null) throw RpcException.brokeOff(null);
    switch (event.name()) {
      case "message" -> {
        item = route.read(codec, event.data());
        ready = true;
      }
      case "error" -> {
        int status = Json.parse(event.data()).path("status").asInt();
        throw RpcException.fromReply(status >= 400 && status < 600 ? status : 500, event.data());
      }
      case "end" -> {
        closed = true;
        // Reading on to the end of the body keeps the connection for the next call.
        body.take(1024);
      }
      default -> {}
    }
  }
}

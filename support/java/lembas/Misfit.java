package lembas;

import java.util.ArrayDeque;
import java.util.List;

/** A value that does not fit its type. It learns its place as it passes up through the codecs. */
final class Misfit extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final ArrayDeque<String> steps = new ArrayDeque<>();
  private final String problem;

  Misfit(String problem) {
    this.problem = problem;
  }

  Misfit at(String field) {
    steps.addFirst("." + field);
    return this;
  }

  Misfit at(int index) {
    steps.addFirst("[" + index + "]");
    return this;
  }

  @Override
  public String getMessage() {
    return (steps.isEmpty() ? "the value" : path()) + " " + problem;
  }

  /** Unions try their members in turn, so a misfit has to be cheap. */
  @Override
  public Throwable fillInStackTrace() {
    return this;
  }

  RpcException badRequest() {
    var details = List.of(new RpcException.Detail(path(), problem));
    return new RpcException(400, "The request cannot be sent: " + getMessage() + ".", details, null);
  }

  private String path() {
    String path = String.join("", steps);
    return path.startsWith(".") ? path.substring(1) : path;
  }
}

package lembas;

/** The value of a field that may be both absent and null. Java's null is absent; {@code Present.of(null)} is null. */
public record Present<T>(T value) {
  public static <T> Present<T> of(T value) {
    return new Present<>(value);
  }
}

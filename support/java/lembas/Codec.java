package lembas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import java.util.function.Function;

/** Converts one type to and from its JSON. Both ways throw IllegalArgumentException for a value that does not fit. */
public final class Codec<T> {
  private final Function<JsonNode, T> reader;
  private final Function<T, JsonNode> writer;
  private final boolean takesNull;

  Codec(Function<JsonNode, T> reader, Function<T, JsonNode> writer) {
    this(reader, writer, false);
  }

  private Codec(Function<JsonNode, T> reader, Function<T, JsonNode> writer, boolean takesNull) {
    this.reader = reader;
    this.writer = writer;
    this.takesNull = takesNull;
  }

  public T read(JsonNode json) {
    return takesNull && json.isNull() ? null : reader.apply(json);
  }

  public JsonNode write(T value) {
    if (value != null) return writer.apply(value);
    if (takesNull) return NullNode.getInstance();
    throw new Misfit("is required");
  }

  /** The same, but for null too. */
  public Codec<T> nullable() {
    return new Codec<>(reader, writer, true);
  }

  /** The same, for one value alone. */
  public Codec<T> only(T wanted) {
    Function<T, T> check = value -> {
      if (!wanted.equals(value)) throw new Misfit("must be " + write(wanted));
      return value;
    };
    return new Codec<>(reader.andThen(check), check.andThen(writer));
  }

  /** The same, for JSON that is only this field of the value. With null for the field, it is this codec. */
  Codec<T> fromField(String field) {
    return field == null ? this : new Codec<>(json -> read(Json.MAPPER.createObjectNode().set(field, json)), writer);
  }

  /** The codec of a type that stands for this one. */
  public <U> Codec<U> as(Function<T, U> wrap, Function<U, T> unwrap) {
    return new Codec<>(json -> wrap.apply(read(json)), value -> write(unwrap.apply(value)));
  }
}

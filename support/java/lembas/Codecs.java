package lembas;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Makes the codecs of the types that hold others. */
public final class Codecs {
  private Codecs() {}

  public static <T> Codec<T> object(Function<FieldReader, T> read, BiConsumer<T, FieldWriter> write) {
    return new Codec<>(
        json -> read.apply(new FieldReader(Scalars.must(json.isObject(), json, "an object"))),
        value -> FieldWriter.object(out -> write.accept(value, out)));
  }

  /** A tuple's fields are named by their indexes. */
  public static <T> Codec<T> tuple(Function<FieldReader, T> read, BiConsumer<T, FieldWriter> write) {
    return new Codec<>(
        json -> read.apply(new FieldReader(Scalars.must(json.isArray(), json, "an array"))),
        value -> FieldWriter.array(out -> write.accept(value, out)));
  }

  public static <T> Codec<List<T>> list(Codec<T> items) {
    return new Codec<>(
        json -> new FieldReader(Scalars.must(json.isArray() || json.isNull(), json, "an array")).otherItems(items),
        list -> FieldWriter.array(out -> out.otherItems(items, list)));
  }

  public static <K, V> Codec<Map<K, V>> map(Codec<K> keys, Codec<V> values) {
    return new Codec<>(
        json -> new FieldReader(Scalars.must(json.isObject() || json.isNull(), json, "an object")).others(keys, values),
        map -> FieldWriter.object(out -> out.others(keys, values, map)));
  }
}

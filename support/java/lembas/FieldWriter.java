package lembas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/** Writes the fields of one object, or the items of one array, for generated code. */
public final class FieldWriter {
  private final ObjectNode object;
  private final ArrayNode array;
  private final Set<String> declared = new HashSet<>();
  private JsonNode whole;

  private FieldWriter(ObjectNode object, ArrayNode array) {
    this.object = object;
    this.array = array;
  }

  static ObjectNode object(Consumer<FieldWriter> write) {
    ObjectNode json = Json.MAPPER.createObjectNode();
    write.accept(new FieldWriter(json, null));
    return json;
  }

  static JsonNode request(Consumer<FieldWriter> write) {
    FieldWriter out = new FieldWriter(Json.MAPPER.createObjectNode(), null);
    write.accept(out);
    return out.whole != null ? out.whole : out.object;
  }

  static ArrayNode array(Consumer<FieldWriter> write) {
    ArrayNode json = Json.MAPPER.createArrayNode();
    write.accept(new FieldWriter(null, json));
    return json;
  }

  public <T> void required(String name, Codec<T> codec, T value) {
    declared.add(name);
    if (array != null) {
      add(codec, value);
      return;
    }
    try {
      object.set(name, codec.write(value));
    } catch (Misfit misfit) {
      throw misfit.at(name);
    }
  }

  public <T> void optional(String name, Codec<T> codec, T value) {
    if (value == null) declared.add(name);
    else required(name, codec, value);
  }

  public <T> void present(String name, Codec<T> codec, Present<T> value) {
    if (value == null) declared.add(name);
    else required(name, codec.nullable(), value.value());
  }

  /** Leaves the field out if it is null or zero. */
  public <T> void implicit(String name, Codec<T> codec, T zero, T value) {
    optional(name, codec, Objects.deepEquals(zero, value) ? null : value);
  }

  /** Writes a value that is the whole request. */
  public <T> void all(Codec<T> codec, T value) {
    whole = codec.write(value);
  }

  public <K, V> void others(Codec<K> keys, Codec<V> values, Map<K, V> map) {
    if (map == null) return;
    map.forEach((key, value) -> {
      JsonNode json = keys.write(key);
      String name = json.isTextual() ? json.textValue() : Json.text(json);
      if (declared.contains(name)) throw new Misfit("is given twice").at(name);
      required(name, values, value);
    });
  }

  public <T> void otherItems(Codec<T> items, List<T> list) {
    if (list == null || list.isEmpty()) return;
    if (array.size() < declared.size()) throw gap();
    for (T item : list) add(items, item);
  }

  private <T> void add(Codec<T> codec, T value) {
    if (array.size() + 1 < declared.size()) throw gap();
    try {
      array.add(codec.write(value));
    } catch (Misfit misfit) {
      throw misfit.at(array.size());
    }
  }

  private Misfit gap() {
    return new Misfit("is required, since a later item is given").at(array.size());
  }
}

package lembas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the fields of one object, or the items of one array, for generated code. */
public final class FieldReader {
  private final JsonNode json;
  private final Set<String> declared = new HashSet<>();
  private final Map<String, String> aliases = new HashMap<>();

  FieldReader(JsonNode json) {
    this.json = json;
  }

  /** Lets a field be read by another name too. */
  public void alias(String name, String other) {
    aliases.put(name, other);
  }

  /** Checks a field that has only one value. */
  public void constant(String name, Codec<?> codec) {
    required(name, codec);
  }

  public <T> T required(String name, Codec<T> codec) {
    JsonNode value = find(name);
    try {
      if (value == null) throw new Misfit("is required");
      return codec.read(value);
    } catch (Misfit misfit) {
      throw json.isArray() ? misfit.at(Integer.parseInt(name)) : misfit.at(name);
    }
  }

  public <T> T optional(String name, Codec<T> codec) {
    JsonNode value = find(name);
    boolean holdsNull = codec == Scalars.JSON || codec == Scalars.NULL;
    return value == null || (value.isNull() && !holdsNull) ? null : required(name, codec);
  }

  /** Gives zero for a field that is left out. */
  public <T> T implicit(String name, Codec<T> codec, T zero) {
    T value = optional(name, codec);
    return value == null ? zero : value;
  }

  public <T> Present<T> present(String name, Codec<T> codec) {
    return find(name) == null ? null : Present.of(required(name, codec.nullable()));
  }

  /** The fields that have not been asked for. */
  public <K, V> Map<K, V> others(Codec<K> keys, Codec<V> values) {
    Map<K, V> map = new LinkedHashMap<>();
    for (String name : Json.keys(json)) {
      try {
        if (!declared.contains(name)) map.put(key(keys, name), values.read(json.get(name)));
      } catch (Misfit misfit) {
        throw misfit.at(name);
      }
    }
    return Collections.unmodifiableMap(map);
  }

  /** The items that have not been asked for. */
  public <T> List<T> otherItems(Codec<T> items) {
    List<T> list = new ArrayList<>(json.size());
    for (int index = declared.size(); index < json.size(); index++) {
      try {
        list.add(items.read(json.get(index)));
      } catch (Misfit misfit) {
        throw misfit.at(index);
      }
    }
    return Collections.unmodifiableList(list);
  }

  private JsonNode find(String name) {
    declared.add(name);
    return json.isArray() ? json.get(Integer.parseInt(name)) : json.get(json.has(name) ? name : aliases.getOrDefault(name, name));
  }

  private static <K> K key(Codec<K> keys, String name) {
    try {
      return keys.read(TextNode.valueOf(name));
    } catch (Misfit notText) {
      return keys.read(Json.parse(name));
    }
  }
}

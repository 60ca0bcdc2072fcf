package lembas;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/** Puts together the codec of a sealed interface, for generated code. */
public final class Union<T> {
  /** What unions have made of each node of the value being read. Without it, nested unions take exponential time. */
  private static final ThreadLocal<Map<JsonNode, Map<Union<?>, Object>>> SEEN = new ThreadLocal<>();

  /** The codec is asked for late, because types may refer to each other. */
  private record Member<M>(Class<M> type, Supplier<Codec<M>> codec) {
    JsonNode write(Object value) {
      return codec.get().write(type.cast(value));
    }
  }

  private final Class<T> type;
  private final String tag;
  private final Map<Class<?>, Member<? extends T>> byClass = new HashMap<>();
  private final Map<String, Member<? extends T>> byTag = new HashMap<>();
  private final List<Member<? extends T>> untagged = new ArrayList<>();

  /** The tag is the field that tells the objects apart, or null. */
  public Union(Class<T> type, String tag) {
    this.type = type;
    this.tag = tag;
  }

  /** Each of the tags is JSON text. */
  public <M extends T> Union<T> member(Class<M> memberType, Supplier<Codec<M>> codec, String... tags) {
    Member<M> member = new Member<>(memberType, codec);
    byClass.put(memberType, member);
    for (String value : tags) byTag.put(Json.text(Json.parse(value)), member);
    if (tags.length == 0) untagged.add(member);
    return this;
  }

  /** Closes the union with the member that keeps what no other takes. */
  public <M extends T> Codec<T> orElse(Class<M> unknown, Function<JsonNode, M> wrap, Function<M, JsonNode> unwrap) {
    byClass.put(unknown, new Member<>(unknown, () -> Scalars.JSON.as(wrap, unwrap)));
    return new Codec<>(json -> read(json, wrap), this::write);
  }

  private JsonNode write(T value) {
    return byClass.get(value.getClass()).write(value);
  }

  private T read(JsonNode json, Function<JsonNode, ? extends T> unknown) {
    if (tag != null && json.has(tag)) {
      Member<? extends T> member = byTag.get(Json.text(json.get(tag)));
      if (member != null) return member.codec().get().read(json);
    }
    T best = json.isContainerNode() ? remembered(json) : best(json);
    if (best != null) return best;
    if (json.isNull()) throw new Misfit("must not be null");
    if (tag != null && json.isObject() && !json.has(tag)) throw new Misfit("is required").at(tag);
    return unknown.apply(json);
  }

  private T remembered(JsonNode json) {
    boolean outermost = SEEN.get() == null;
    if (outermost) SEEN.set(new IdentityHashMap<>());
    try {
      Map<Union<?>, Object> results = SEEN.get().computeIfAbsent(json, node -> new HashMap<>());
      if (!results.containsKey(this)) results.put(this, best(json));
      return type.cast(results.get(this));
    } finally {
      if (outermost) SEEN.remove();
    }
  }

  /** The value as the matching member that keeps most of it, or null. */
  private T best(JsonNode json) {
    T best = null;
    for (Member<? extends T> member : untagged) {
      try {
        T value = member.codec().get().read(json);
        if (best == null || keepsMore(json, write(value), write(best))) best = value;
      } catch (Misfit another) {
        // Another member may fit.
      }
    }
    return best;
  }

  /** Between equals, the one that has converted less, such as a null to an empty list or a number to a bigint. */
  private static boolean keepsMore(JsonNode json, JsonNode one, JsonNode other) {
    int gain = size(one) - size(other);
    return gain > 0 || gain == 0 && converted(json, one) < converted(json, other);
  }

  private static int converted(JsonNode json, JsonNode written) {
    if (json.getNodeType() != written.getNodeType()) return 1;
    int count = 0;
    if (written.isArray()) {
      for (int i = 0; i < written.size(); i++) count += converted(json.path(i), written.get(i));
    }
    for (String name : (Iterable<String>) written::fieldNames) count += converted(json.path(name), written.get(name));
    return count;
  }

  private static int size(JsonNode json) {
    int size = 1;
    for (JsonNode child : json) size += size(child);
    return size;
  }
}

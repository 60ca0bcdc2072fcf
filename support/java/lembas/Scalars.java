package lembas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigInteger;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** The codecs of the types that hold no others. */
public final class Scalars {
  private static final long MAX_SAFE = (1L << 53) - 1;
  private static final Pattern DIGITS = Pattern.compile("-?[0-9]+");

  public static final Codec<String> STRING = new Codec<>(json -> text(json, "a string"), TextNode::valueOf);
  public static final Codec<Boolean> BOOLEAN =
      new Codec<>(json -> must(json.isBoolean(), json, "true or false").booleanValue(), BooleanNode::valueOf);
  public static final Codec<Double> DOUBLE =
      new Codec<>(json -> must(json.isNumber(), json, "a number").doubleValue(), Scalars::number);
  public static final Codec<Integer> INT =
      new Codec<>(json -> must(json.canConvertToInt(), whole(json), "a 32-bit integer").intValue(), IntNode::valueOf);
  public static final Codec<Long> LONG = new Codec<>(json -> whole(json).longValue(), Scalars::safeInteger);
  public static final Codec<BigInteger> BIG_INTEGER =
      new Codec<>(Scalars::bigInteger, value -> TextNode.valueOf(value.toString()));
  public static final Codec<Instant> INSTANT = new Codec<>(Scalars::instant, value -> TextNode.valueOf(value.toString()));
  public static final Codec<byte[]> BYTES =
      new Codec<>(Scalars::bytes, value -> TextNode.valueOf(Base64.getEncoder().encodeToString(value)));
  public static final Codec<JsonNode> JSON = new Codec<>(json -> json, json -> json);
  public static final Codec<JsonNode> NULL = JSON.only(NullNode.getInstance());

  /** A String or a Double: the value of an enum that has both. */
  public static final Codec<Object> STRING_OR_DOUBLE = new Codec<>(
      json -> json.isNumber() ? DOUBLE.read(json) : text(json, "a string or a number"),
      value -> value instanceof Number number ? number(number.doubleValue()) : TextNode.valueOf(value.toString()));

  /** A raw body or a file. It rides in the tree until the request is put together. */
  public static final Codec<Content> CONTENT = new Codec<>(Scalars::notJson, POJONode::new);

  public static final Codec<List<Content>> FILES = new Codec<>(Scalars::notJson, POJONode::new);

  private Scalars() {}

  static JsonNode must(boolean fits, JsonNode json, String what) {
    if (!fits) throw new Misfit("must be " + what);
    return json;
  }

  private static String text(JsonNode json, String what) {
    return must(json.isTextual(), json, what).textValue();
  }

  private static JsonNode whole(JsonNode json) {
    return must(json.canConvertToExactIntegral() && json.canConvertToLong(), json, "an integer");
  }

  private static JsonNode number(double value) {
    if (!Double.isFinite(value)) throw new Misfit("must be a finite number");
    boolean whole = value == Math.rint(value) && Math.abs(value) <= MAX_SAFE;
    return whole ? LongNode.valueOf((long) value) : DoubleNode.valueOf(value);
  }

  /** The server would round a larger one. */
  private static JsonNode safeInteger(long value) {
    return must(value >= -MAX_SAFE && value <= MAX_SAFE, LongNode.valueOf(value), "an integer of at most 53 bits");
  }

  private static BigInteger bigInteger(JsonNode json) {
    if (json.isIntegralNumber()) return json.bigIntegerValue();
    boolean fits = json.isTextual() && DIGITS.matcher(json.textValue()).matches();
    return new BigInteger(must(fits, json, "an integer in a string").textValue());
  }

  private static Instant instant(JsonNode json) {
    try {
      return OffsetDateTime.parse(text(json, "a date and time")).toInstant();
    } catch (DateTimeParseException notDate) {
      throw new Misfit("must be a date and time");
    }
  }

  private static byte[] bytes(JsonNode json) {
    if (json.isNull()) return new byte[0];
    try {
      return Base64.getDecoder().decode(text(json, "base64").replace('-', '+').replace('_', '/'));
    } catch (IllegalArgumentException notBase64) {
      throw new Misfit("must be base64");
    }
  }

  private static <T> T notJson(JsonNode json) {
    throw new Misfit("is not carried in JSON");
  }
}

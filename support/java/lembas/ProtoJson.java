package lembas;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigInteger;
import java.util.Set;
import java.util.regex.Pattern;

/** The codecs of the values that ProtoJSON spells in its own way. */
public final class ProtoJson {
  private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");
  private static final Pattern DIGITS = Pattern.compile("-?[0-9]{1,10}");

  /** The numbers that JSON lacks are strings. */
  public static final Codec<Double> DOUBLE = new Codec<>(
      json -> NOT_FINITE.contains(json.asText()) ? Double.valueOf(json.asText()) : Scalars.DOUBLE.read(json),
      value -> Double.isFinite(value) ? Scalars.DOUBLE.write(value) : TextNode.valueOf(value.toString()));

  public static final Codec<Long> INT64 = Scalars.BIG_INTEGER.as(ProtoJson::int64, BigInteger::valueOf);

  private ProtoJson() {}

  /**
   * An enum's value is its name. One that comes as a number with no name here is kept as that number's digits. The
   * argument is a JSON object of names by number.
   */
  public static Codec<String> names(String byNumber) {
    JsonNode names = Json.parse(byNumber);
    return new Codec<>(
        json -> json.isIntegralNumber() ? names.path(json.asText()).asText(json.asText()) : Scalars.STRING.read(json),
        name -> DIGITS.matcher(name).matches() ? LongNode.valueOf(Long.parseLong(name)) : TextNode.valueOf(name));
  }

  private static long int64(BigInteger value) {
    if (value.bitLength() > 63) throw new Misfit("must be a 64-bit integer");
    return value.longValue();
  }
}

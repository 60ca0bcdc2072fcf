package lembas;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** JSON text, to and from trees. */
final class Json {
  static final ObjectMapper MAPPER = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private Json() {}

  /** Gives the missing node for what is not JSON. */
  static JsonNode parse(byte[] text) {
    try {
      return MAPPER.readTree(text);
    } catch (IOException | StackOverflowError notJson) {
      return MissingNode.getInstance();
    }
  }

  static JsonNode parse(String text) {
    return parse(text.getBytes(StandardCharsets.UTF_8));
  }

  static byte[] bytes(JsonNode json) {
    try {
      return MAPPER.writeValueAsBytes(json);
    } catch (IOException cause) {
      throw new Misfit("cannot be written as JSON");
    }
  }

  /** JSON text, with a number spelt as JavaScript spells it, since that is how a key or a path is compared. */
  static String text(JsonNode json) {
    if (!json.isDouble() || !Double.isFinite(json.doubleValue())) return new String(bytes(json), StandardCharsets.UTF_8);
    BigDecimal number = json.decimalValue().stripTrailingZeros();
    double size = Math.abs(json.doubleValue());
    return size >= 1e-6 && size < 1e21 ? number.toPlainString() : number.toString().replace('E', 'e');
  }

  /** JSON text that a header can carry. */
  static String ascii(JsonNode json) {
    StringBuilder ascii = new StringBuilder();
    for (char unit : text(json).toCharArray()) {
      if (unit <= '~') ascii.append(unit);
      else ascii.append("\\u").append(HexFormat.of().toHexDigits(unit));
    }
    return ascii.toString();
  }

  static Iterable<String> keys(JsonNode json) {
    return json::fieldNames;
  }
}

package org.msebudget.schemas;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.OptionalLong;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/** A Kafka record header that holds a count, in decimal digits. */
record NumberHeader(String name) {
  Header of(long number) {
    return new Header() {
      @Override
      public String key() {
        return name;
      }

      @Override
      public byte[] value() {
        return Long.toString(number).getBytes(US_ASCII);
      }
    };
  }

  OptionalLong read(Headers headers) {
    Header header = headers.lastHeader(name);
    String text =
        header == null || header.value() == null ? "" : new String(header.value(), US_ASCII);
    return text.matches("\\d{1,18}") ? OptionalLong.of(Long.parseLong(text)) : OptionalLong.empty();
  }
}

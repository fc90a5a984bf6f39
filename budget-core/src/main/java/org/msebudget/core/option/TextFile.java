package org.msebudget.core.option;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * Users' text files, as any editor saves them. They may hold secrets, so no message quotes them.
 */
public final class TextFile {
  private static final int MOST_BYTES = 1 << 20;

  private TextFile() {}

  /**
   * The text, from UTF-8, UTF-16 or else Latin-1, with no byte order mark, and with every line
   * ending in a line feed.
   */
  public static String read(Path path) {
    requireReadable(path);
    byte[] bytes;
    try (InputStream in = Files.newInputStream(path)) {
      bytes = in.readNBytes(MOST_BYTES + 1);
    } catch (IOException e) {
      throw bad(path, "cannot be read: " + e.getMessage());
    }
    if (bytes.length > MOST_BYTES) {
      throw bad(path, "is larger than 1 MiB, the limit for a file of settings");
    }
    Charset charset = charset(bytes);
    String text;
    try {
      text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      if (!charset.equals(StandardCharsets.UTF_8)) {
        throw bad(path, "starts as UTF-16 but is cut or damaged; save it as UTF-8");
      }
      text = new String(bytes, StandardCharsets.ISO_8859_1).replace("\u00ef\u00bb\u00bf", "");
    }
    if (text.indexOf('\0') >= 0) {
      throw bad(path, "is not text in UTF-8 or UTF-16");
    }
    // Files that were joined by cat have a mark at the start of each part.
    return text.replace("\r\n", "\n").replace('\r', '\n').replaceAll("(?m)^\uFEFF+", "");
  }

  /** Refuses a file of any kind that is absent or may not be read. */
  public static void requireReadable(Path path) {
    String name = Text.oneLine(path.toString());
    if (!Files.exists(path)) {
      boolean url = name.matches("(?i)[a-z][a-z0-9]+:/.*");
      throw new BadInputException(
          name
              + ": no such file"
              + (url ? "; only local files are read, so download it first" : ""));
    }
    if (Files.isDirectory(path)) {
      throw new BadInputException(name + ": is a directory; name the files in it");
    }
    if (!Files.isReadable(path)) {
      throw new BadInputException(name + ": no permission to read it");
    }
  }

  /** Without a mark, UTF-16 shows in the zero byte of its first character. */
  private static Charset charset(byte[] bytes) {
    if (bytes.length >= 2) {
      if ((bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe)
          || (bytes[0] != 0 && bytes[1] == 0)) {
        return StandardCharsets.UTF_16LE;
      }
      if ((bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff) || bytes[0] == 0) {
        return StandardCharsets.UTF_16BE;
      }
    }
    return StandardCharsets.UTF_8;
  }

  /** The file as Java properties, the syntax of Kafka's client settings. */
  public static Properties properties(Path path) {
    String text = read(path);
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(text));
    } catch (IOException | IllegalArgumentException e) {
      throw bad(path, "has a \\u with no four hex digits after it; write a backslash as \\\\");
    }
    return properties;
  }

  private static BadInputException bad(Path path, String problem) {
    return new BadInputException(Text.oneLine(path + ": " + problem));
  }
}

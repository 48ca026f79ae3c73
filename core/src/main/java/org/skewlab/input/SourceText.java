package org.skewlab.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/**
 * The text of a user's file, with line ends as {@code \n}, however it was compressed and encoded.
 */
public final class SourceText {
  private static final int MEBIBYTE = 1 << 20;

  private final String file;
  private final String text;
  private final Consumer<String> warnings;

  private SourceText(String file, String text, Consumer<String> warnings) {
    this.file = file;
    this.text = text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n").replace('\r', '\n');
    this.warnings = warnings;
  }

  /**
   * Undoes gzip, then decodes UTF-8, UTF-16, UTF-32 or, with a warning, a legacy code page.
   *
   * @param file what messages call the file
   * @param limit the most bytes allowed, after gzip
   */
  public static SourceText decode(
      String file, byte[] content, int limit, Consumer<String> warnings) {
    byte[] bytes = startsWith(content, 0x1f, 0x8b) ? gunzip(file, content, limit) : content;
    checkSize(file, bytes.length, limit);
    String text = characters(file, bytes, warnings);
    if (text.indexOf('\0') >= 0 || startsWith(bytes, 'P', 'K', 3, 4)) {
      throw new InputException(
          file, 0, "this is not a text file; save it as plain text, or gzip of that");
    }
    // Files joined by `cat` have byte-order marks in the middle too.
    return new SourceText(file, text.replace("\ufeff", "").replace('\u00a0', ' '), warnings);
  }

  /** The bytes of a local file, if it is within the limit. */
  public static byte[] bytesOf(Path file, int limit) {
    if (Files.isDirectory(file)) {
      throw new InputException(file.toString(), 0, "this is a folder; name a file in it");
    }
    try (InputStream in = Files.newInputStream(file)) {
      checkSize(file.toString(), Files.size(file), limit);
      byte[] bytes = in.readNBytes(limit + 1);
      checkSize(file.toString(), bytes.length, limit);
      return bytes;
    } catch (IOException e) {
      throw InputException.cannot("read", file, e);
    }
  }

  /** Refuses a file of more than {@code limit} bytes. */
  public static void checkSize(String file, long size, int limit) {
    if (size > limit) {
      throw new InputException(
          file,
          0,
          "larger than the limit of " + limit / MEBIBYTE + " MiB (counted after gzip is undone)");
    }
  }

  public String file() {
    return file;
  }

  public String text() {
    return text;
  }

  public InputException error(int line, String message) {
    return new InputException(file, line, message);
  }

  public void warn(int line, String message) {
    warnings.accept(InputException.place(file, line) + message);
  }

  /** Measures before it stores, so that a small file cannot fill the heap. */
  private static byte[] gunzip(String file, byte[] packed, int limit) {
    try (InputStream measured = new GZIPInputStream(new ByteArrayInputStream(packed));
        InputStream stored = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      byte[] buffer = new byte[1 << 16];
      int size = 0;
      for (int count = measured.read(buffer); count >= 0; count = measured.read(buffer)) {
        size += count;
        checkSize(file, size, limit);
      }
      byte[] bytes = new byte[size];
      new DataInputStream(stored).readFully(bytes);
      return bytes;
    } catch (IOException e) {
      throw new InputException(
          file, 0, "the gzip data is truncated or damaged; copy or compress the file again");
    }
  }

  private static String characters(String file, byte[] bytes, Consumer<String> warnings) {
    Charset charset = charsetOf(bytes);
    String text = new String(bytes, charset);
    if (text.indexOf('\ufffd') < 0 || Arrays.equals(text.getBytes(charset), bytes)) {
      return text;
    }
    if (!charset.equals(UTF_8)) {
      throw new InputException(
          file, 0, "the " + charset + " text is truncated or damaged; save it again as UTF-8");
    }
    warnings.accept(
        InputException.place(file, 0)
            + "not UTF-8, so read as Windows-1252; save it as UTF-8 if names look wrong");
    // The five bytes that Windows-1252 leaves undefined must stay distinct, or names would merge.
    char[] legacy = new String(bytes, Charset.forName("windows-1252")).toCharArray();
    for (int i = 0; i < legacy.length; i++) {
      if (legacy[i] == '\ufffd') {
        legacy[i] = (char) (bytes[i] & 0xff);
      }
    }
    return new String(legacy);
  }

  /** From the byte-order mark, or from the zero bytes that UTF-16 puts beside ASCII. */
  private static Charset charsetOf(byte[] bytes) {
    if (startsWith(bytes, 0xff, 0xfe, 0, 0)) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(bytes, 0, 0, 0xfe, 0xff)) {
      return Charset.forName("UTF-32BE");
    }
    boolean wide = bytes.length >= 2 && (bytes[0] == 0) != (bytes[1] == 0);
    if (startsWith(bytes, 0xff, 0xfe) || (wide && bytes[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return startsWith(bytes, 0xfe, 0xff) || wide ? StandardCharsets.UTF_16BE : UTF_8;
  }

  private static boolean startsWith(byte[] bytes, int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i == bytes.length || (bytes[i] & 0xff) != prefix[i]) {
        return false;
      }
    }
    return true;
  }
}

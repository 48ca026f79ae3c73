package org.skewlab.jobs.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Base64;
import java.util.Map;
import org.skewlab.jobs.trial.Trial;

/**
 * The messages between a worker process and its parent: one serialised object a line. The lines are
 * marked, because methods and a crashing JVM print on the same stream.
 */
final class Wire {
  /** A trial, with the local path of each of its files by SHA-256. */
  record Request(Trial trial, long timeoutMs, Map<String, String> files) implements Serializable {}

  static final String MARK = "\u0001skewlab:";
  static final String READY = "ready";

  private Wire() {}

  static void send(OutputStream out, Serializable message) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream objects = new ObjectOutputStream(bytes)) {
      objects.writeObject(message);
    }
    out.write(
        ("\n" + MARK + Base64.getEncoder().encodeToString(bytes.toByteArray()) + "\n")
            .getBytes(UTF_8));
    out.flush();
  }

  static Object decode(String line) throws IOException {
    try (ObjectInputStream objects =
        new ObjectInputStream(
            new ByteArrayInputStream(Base64.getDecoder().decode(line.substring(MARK.length()))))) {
      return objects.readObject();
    } catch (ClassNotFoundException | IllegalArgumentException e) {
      throw new IOException(e);
    }
  }
}

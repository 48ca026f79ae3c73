package org.skewlab.jobs.trial;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.method.Method;

/** The built-in methods, and those of plug-in jars. */
public final class Methods {
  /** Prefixes of metrics and details that do not come from a method. */
  private static final Set<String> RESERVED = Set.of("input", "trial");

  private final Map<String, KnownMethod<?>> byName = new TreeMap<>();
  private final ClassLoader loader;
  private final String pluginDigest;

  private Methods(ClassLoader loader, String pluginDigest) {
    this.loader = loader;
    this.pluginDigest = pluginDigest;
    try {
      for (Method<?> method : ServiceLoader.load(Method.class, loader)) {
        add(method);
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new InputException(
          "cannot load a plug-in method: "
              + e
              + (e.getCause() == null ? "" : "; caused by " + e.getCause()));
    }
  }

  /** The built-in methods and those in these local jars. */
  public static Methods with(List<Path> plugins) {
    ClassLoader own = Methods.class.getClassLoader();
    if (plugins.isEmpty()) {
      return new Methods(own, "");
    }
    List<String> digests = new ArrayList<>();
    URL[] urls = new URL[plugins.size()];
    for (int i = 0; i < urls.length; i++) {
      try {
        digests.add(contentDigest(plugins.get(i)));
        urls[i] = plugins.get(i).toUri().toURL();
      } catch (IOException e) {
        throw InputException.cannot("read the plug-in jar", plugins.get(i), e);
      }
    }
    Methods methods =
        new Methods(new URLClassLoader(urls, own), Digest.of(digests).substring(0, 12));
    if (methods.all().stream().noneMatch(methods::isPlugin)) {
      throw new InputException(
          plugins.get(0)
              + " provides no method; name its classes in META-INF/services/"
              + Method.class.getName());
    }
    return methods;
  }

  /** Leaves out the entries' dates, so that rebuilding the same code keeps its results. */
  private static String contentDigest(Path jar) throws IOException {
    List<String> entries = new ArrayList<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        try (InputStream in = zip.getInputStream(entry)) {
          entries.add(entry.getName() + " " + Digest.of(in.readAllBytes()));
        }
      }
    }
    Collections.sort(entries);
    return Digest.of(entries);
  }

  private void add(Method<?> method) {
    String name = method.name();
    if (!name.matches("[a-z][a-z0-9-]*") || RESERVED.contains(name)) {
      throw new InputException(
          method.getClass().getName()
              + " cannot be called "
              + InputException.quote(name)
              + "; use lower-case letters, digits and hyphens, and neither input nor trial");
    }
    KnownMethod<?> earlier = byName.put(name, new KnownMethod<>(method));
    if (earlier != null) {
      throw new InputException(
          earlier.method().getClass().getName()
              + " and "
              + method.getClass().getName()
              + " are both called \""
              + name
              + "\"; rename one");
    }
  }

  public Collection<KnownMethod<?>> all() {
    return byName.values();
  }

  public KnownMethod<?> named(String name) {
    KnownMethod<?> method = byName.get(name.strip().toLowerCase(Locale.ROOT));
    if (method == null) {
      throw new InputException(Spelling.unknown("method", name, byName.keySet()));
    }
    return method;
  }

  /** The code's fingerprint for a flow. Plug-ins count only in flows that use one. */
  String build(List<KnownMethod<?>> flow) {
    return Build.fingerprint() + (flow.stream().anyMatch(this::isPlugin) ? "+" + pluginDigest : "");
  }

  private boolean isPlugin(KnownMethod<?> known) {
    return !pluginDigest.isEmpty() && loader.equals(known.method().getClass().getClassLoader());
  }
}

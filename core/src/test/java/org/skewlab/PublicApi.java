package org.skewlab;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.skewlab.design.Design;

/** Lists what code outside the core can use, a line for each type and each member. */
final class PublicApi {
  private static final int SHOWN = Modifier.PROTECTED | Modifier.STATIC | Modifier.ABSTRACT;

  private PublicApi() {}

  /** The public types, nested ones too, by name. */
  static List<Class<?>> types() throws IOException, URISyntaxException, ClassNotFoundException {
    Path root = Path.of(Design.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    List<Class<?>> types = new ArrayList<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        String name =
            root.relativize(file).toString().replace(".class", "").replaceAll("[/\\\\]", ".");
        Class<?> type = Class.forName(name, false, Design.class.getClassLoader());
        if (isReachable(type)) {
          types.add(type);
        }
      }
    }
    types.sort(Comparator.comparing(Class::getName));
    return types;
  }

  /** A type's line, and then those of its members, but for the ones that a supertype promises. */
  static List<String> lines(Class<?> type) {
    Stream<String> members =
        Stream.of(
                Arrays.stream(type.getDeclaredFields())
                    .filter(PublicApi::isOpen)
                    .map(PublicApi::field),
                Arrays.stream(type.getDeclaredConstructors())
                    .filter(PublicApi::isOpen)
                    .map(PublicApi::constructor),
                Arrays.stream(type.getDeclaredMethods())
                    .filter(method -> isOpen(method) && !isImplied(method))
                    .map(PublicApi::method))
            .flatMap(Stream::sorted);
    return Stream.concat(Stream.of(declaration(type)), members)
        .map(line -> name(type) + ": " + line)
        .toList();
  }

  /** A type's name without {@code org.skewlab} and the two commonest packages of Java. */
  static String name(Type type) {
    return type.getTypeName()
        .replaceAll("org\\.skewlab\\.|java\\.(lang|util)\\.(?=[A-Z])", "")
        .replace('$', '.');
  }

  private static boolean isReachable(Class<?> type) {
    return (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
        && (type.getDeclaringClass() == null || isReachable(type.getDeclaringClass()));
  }

  private static boolean isOpen(Member member) {
    return (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
        && !member.isSynthetic();
  }

  /** Whether every enum has the method, or it overrides another. */
  private static boolean isImplied(Method method) {
    Class<?> type = method.getDeclaringClass();
    if (type.isEnum() && List.of("values", "valueOf").contains(method.getName())) {
      return true;
    }
    return supertypes(type)
        .flatMap(above -> Arrays.stream(above.getMethods()))
        .anyMatch(inherited -> overrides(method, inherited));
  }

  private static boolean overrides(Method method, Method inherited) {
    boolean same =
        method.getName().equals(inherited.getName())
            && method.getParameterCount() == inherited.getParameterCount();
    for (int i = 0; same && i < method.getParameterCount(); i++) {
      same = inherited.getParameterTypes()[i].isAssignableFrom(method.getParameterTypes()[i]);
    }
    return same;
  }

  private static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.concat(
            Stream.<Class<?>>ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
        .flatMap(above -> isReachable(above) ? Stream.of(above) : supertypes(above));
  }

  private static String declaration(Class<?> type) {
    String kind = Modifier.isFinal(type.getModifiers()) ? "final class" : "class";
    if (type.isInterface()) {
      kind =
          type.isAnnotation() ? "annotation" : type.isSealed() ? "sealed interface" : "interface";
    } else if (type.isEnum() || type.isRecord()) {
      kind = type.isEnum() ? "enum" : "record";
    }
    return kind
        + supertypes(type)
            .filter(above -> !List.of(Object.class, Record.class, Enum.class).contains(above))
            .map(above -> ", a " + name(above))
            .collect(joining());
  }

  /** With the value of a constant, because callers' classes hold a copy of it. */
  private static String field(Field field) {
    boolean copied =
        Modifier.isStatic(field.getModifiers())
            && (field.getType().isPrimitive() || field.getType() == String.class);
    try {
      return field.isEnumConstant()
          ? field.getName()
          : field.getName()
              + (copied ? " = " + field.get(null) : "")
              + " -> "
              + name(field.getGenericType())
              + modifiers(field);
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
  }

  private static String constructor(Constructor<?> constructor) {
    return "new" + parameters(constructor) + modifiers(constructor);
  }

  private static String method(Method method) {
    return method.getName()
        + parameters(method)
        + " -> "
        + name(method.getGenericReturnType())
        + modifiers(method);
  }

  private static String parameters(Executable member) {
    return Arrays.stream(member.getGenericParameterTypes())
        .map(PublicApi::name)
        .collect(joining(", ", "(", member.isVarArgs() ? "...)" : ")"))
        .replace("[]...", "...");
  }

  private static String modifiers(Member member) {
    String shown = Modifier.toString(member.getModifiers() & SHOWN);
    return shown.isEmpty() ? "" : ", " + shown;
  }
}

package org.cycledb.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * Options that a command has, or that several share, in the order of its help. They are declared by
 * these methods because reading picocli's annotations would take a sixth of a short command's time.
 */
abstract class OptionGroup {
  final List<ArgSpec> arguments = new ArrayList<>();

  /** An option with no value. Several names are parted by commas. */
  final Argument<Boolean> flag(String names, String description) {
    return add(named(names, description).type(boolean.class).initialValue(false).build());
  }

  /** A flag that also has the form {@code --no-NAME}, and is null if neither is given. */
  final Argument<@Nullable Boolean> negatable(String name, String description) {
    return add(named(name, description).type(Boolean.class).negatable(true).build());
  }

  /** An option whose text is read later. */
  final Argument<@Nullable String> option(String name, String label, String description) {
    return option(name, label, String.class, description);
  }

  final <T> Argument<@Nullable T> option(
      String name, String label, Class<T> type, String description) {
    return add(named(name, description).paramLabel(label).type(type).build());
  }

  final <T> Argument<T> withDefault(String name, String label, T fallback, String description) {
    return add(
        named(name, description)
            .paramLabel(label)
            .type(fallback.getClass())
            .initialValue(fallback)
            .build());
  }

  final Argument<Path> required(String name, String label, String description) {
    return add(named(name, description).paramLabel(label).type(Path.class).required(true).build());
  }

  final Argument<List<String>> repeated(String name, String label, String description) {
    return add(list(name, label, String.class, description).build());
  }

  static OptionSpec.Builder list(String name, String label, Class<?> type, String description) {
    return named(name, description)
        .paramLabel(label)
        .type(List.class)
        .auxiliaryTypes(type)
        .initialValue(new ArrayList<>());
  }

  /** The first positional argument, which takes 1 or 0..1 words. */
  final <T extends @Nullable Object> Argument<T> positional(
      String arity, String label, Class<?> type, String description) {
    return add(placed("0", arity, label, description).type(type).build());
  }

  /** The positional arguments from a place on, of which there are 0..* or 1..*. */
  final <T> Argument<List<T>> rest(
      int from, String arity, String label, Class<T> type, String description) {
    return add(
        placed(from + "..*", arity, label, description)
            .type(List.class)
            .auxiliaryTypes(type)
            .initialValue(new ArrayList<>())
            .build());
  }

  final <G extends OptionGroup> G include(G group) {
    arguments.addAll(group.arguments);
    return group;
  }

  final <T extends @Nullable Object> Argument<T> add(ArgSpec spec) {
    arguments.add(spec);
    return new Argument<>(spec);
  }

  static OptionSpec.Builder named(String names, String description) {
    return OptionSpec.builder(names.split(",", -1)).description(description);
  }

  private static PositionalParamSpec.Builder placed(
      String index, String arity, String label, String description) {
    return PositionalParamSpec.builder()
        .index(index)
        .arity(arity)
        .required(arity.startsWith("1"))
        .paramLabel(label)
        .description(description);
  }
}

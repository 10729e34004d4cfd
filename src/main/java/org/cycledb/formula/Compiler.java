package org.cycledb.formula;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.cycledb.lanes.GeneratedClass;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Turns a parsed formula into a class of straight-line arithmetic. It sees operators, numbers and
 * positions of variables, and no text of the user's, so a file can run no code of its own.
 */
final class Compiler<T> {
  /** Java leaves a longer method to its interpreter, which is slower than walking the tree. */
  private static final int MOST_OPERATIONS = 500;

  private static final int FIRST_LOCAL = 3;

  private final GeneratedClass<T> type;
  private final MethodVisitor code;
  private final boolean fromArray;

  /**
   * The local that holds each operation's value, by the operator and the names of its arguments.
   */
  private final Map<List<Object>, Integer> locals = new HashMap<>();

  private final IdentityHashMap<Formula, Integer> done = new IdentityHashMap<>();

  private Compiler(Class<T> implemented, String method, String descriptor) {
    fromArray = descriptor.startsWith("([");
    type = new GeneratedClass<>(MethodHandles.lookup(), "Compiled", implemented);
    code = type.method(method, descriptor);
  }

  static DoubleUnaryOperator function(Formula formula) {
    if (length(formula) > MOST_OPERATIONS) {
      return formula::value;
    }
    Compiler<DoubleUnaryOperator> compiler =
        new Compiler<>(DoubleUnaryOperator.class, "applyAsDouble", "(D)D");
    compiler.compute(formula);
    compiler.load(formula);
    return compiler.finish(Opcodes.DRETURN);
  }

  static Program program(List<Formula> formulas) {
    List<Program> parts = new ArrayList<>();
    for (int from = 0, to = 0; from < formulas.size(); from = to) {
      for (int length = 0;
          to < formulas.size()
              && (to == from || length + length(formulas.get(to)) <= MOST_OPERATIONS);
          to++) {
        length += length(formulas.get(to));
      }
      parts.add(part(formulas, from, to));
    }
    return parts.size() == 1
        ? parts.get(0)
        : (point, results) -> parts.forEach(part -> part.run(point, results));
  }

  private static Program part(List<Formula> formulas, int from, int to) {
    Formula first = formulas.get(from);
    if (length(first) > MOST_OPERATIONS) {
      return (point, results) -> results[from] = first.value(point);
    }
    Compiler<Program> compiler = new Compiler<>(Program.class, "run", "([D[D)V");
    for (int i = from; i < to; i++) {
      compiler.compute(formulas.get(i));
      compiler.code.visitVarInsn(Opcodes.ALOAD, 2);
      compiler.code.visitLdcInsn(i);
      compiler.load(formulas.get(i));
      compiler.code.visitInsn(Opcodes.DASTORE);
    }
    return compiler.finish(Opcodes.RETURN);
  }

  private static int length(Formula formula) {
    return 1 + formula.operations(any -> true).size();
  }

  private void compute(Formula formula) {
    for (Formula.Operation operation : formula.operations(any -> true)) {
      List<Object> key = List.of(operation.operator, name(operation.a), name(operation.b));
      if (!locals.containsKey(key)) {
        apply(operation.operator, operation.a, operation.b);
        code.visitVarInsn(Opcodes.DSTORE, FIRST_LOCAL + 2 * locals.size());
        locals.put(key, FIRST_LOCAL + 2 * locals.size());
      }
      done.put(operation, locals.get(key));
    }
  }

  /** Equal for two parts that have been computed only if their values are. */
  private Object name(Formula part) {
    if (part instanceof Formula.Variable variable) {
      return "variable " + variable.index;
    }
    return part instanceof Formula.Constant
        ? (Object) part.value()
        : Objects.requireNonNull(done.get(part));
  }

  private void load(Formula part) {
    if (part instanceof Formula.Constant) {
      code.visitLdcInsn(part.value());
    } else if (part instanceof Formula.Variable variable && fromArray) {
      code.visitVarInsn(Opcodes.ALOAD, 1);
      code.visitLdcInsn(variable.index);
      code.visitInsn(Opcodes.DALOAD);
    } else {
      code.visitVarInsn(Opcodes.DLOAD, done.getOrDefault(part, 1));
    }
  }

  private void apply(Operator operator, Formula a, Formula b) {
    load(a);
    if (operator == Operator.POW && b instanceof Formula.Constant && b.value() == 2) {
      load(a);
      code.visitInsn(Opcodes.DMUL);
      return;
    }
    boolean unary = operator.arity == 1 || operator == Operator.STEP;
    if (!unary) {
      load(b);
    }
    String name = operator == Operator.SIGN ? "signum" : operator.name().toLowerCase(Locale.ROOT);
    String descriptor = unary ? "(D)D" : "(DD)D";
    switch (operator) {
      case ADD -> code.visitInsn(Opcodes.DADD);
      case SUBTRACT -> code.visitInsn(Opcodes.DSUB);
      case DIVIDE -> code.visitInsn(Opcodes.DDIV);
      case MULTIPLY, STEP, MOD, SQRT, LOG2 ->
          code.visitMethodInsn(
              Opcodes.INVOKESTATIC, "org/cycledb/formula/Operator", name, descriptor, false);
      default ->
          code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Math", name, descriptor, false);
    }
  }

  private T finish(int returning) {
    code.visitInsn(returning);
    code.visitMaxs(0, 0);
    return type.load();
  }
}

package org.cycledb.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Turns a stretch of a {@link Tape} into a class. The inner terms of all its convolutions need only
 * earlier degrees, so one loop sums them side by side, and straight-line code does the rest.
 */
final class RecurrenceCompiler {
  /**
   * The sums of one loop fit the processor's registers, and the method stays short enough to be
   * compiled.
   */
  private static final int MOST_SUMS = 16;

  private static final int MOST_NODES = 96;

  /** The local variables: the arguments, the degrees j and k − j, and then each node's value. */
  private static final int SERIES = 1;

  private static final int SHIFT = 2;
  private static final int DEGREE = 3;
  private static final int RISING = 4;
  private static final int FALLING = 5;
  private static final int FIRST_VALUE = 6;
  private static final int ZERO = -1;

  private final List<Tape.Node> nodes;
  private final BitSet shifted;
  private final List<Integer> part;
  private final BitSet kept;
  private final MethodVisitor code;
  private final boolean first;

  private RecurrenceCompiler(
      List<Tape.Node> nodes,
      BitSet shifted,
      List<Integer> part,
      BitSet kept,
      MethodVisitor code,
      boolean first) {
    this.nodes = nodes;
    this.shifted = shifted;
    this.part = part;
    this.kept = kept;
    this.code = code;
    this.first = first;
  }

  /**
   * The recurrences, in order, for the nodes that belong to a tangent vector or for those that do
   * not.
   *
   * @param watched a node whose series is read from outside
   */
  static Recurrence[] compile(List<Tape.Node> nodes, BitSet shifted, boolean tangent, int watched) {
    List<List<Integer>> parts = new ArrayList<>();
    int[] partOf = new int[nodes.size()];
    for (int i = 0, sums = 0; i < nodes.size(); i++) {
      if (shifted.get(i) == tangent && nodes.get(i).arguments().count() > 0) {
        if (parts.isEmpty()
            || sums == MOST_SUMS
            || parts.get(parts.size() - 1).size() == MOST_NODES) {
          parts.add(new ArrayList<>());
          sums = 0;
        }
        parts.get(parts.size() - 1).add(i);
        partOf[i] = parts.size();
        sums += nodes.get(i).convolves() ? 1 : 0;
      }
    }
    BitSet kept = new BitSet();
    kept.set(watched);
    for (int i = 0; i < nodes.size(); i++) {
      Tape.Node node = nodes.get(i);
      int user = partOf[i];
      node.arguments().filter(used -> node.convolves() || partOf[used] != user).forEach(kept::set);
      kept.set(i, kept.get(i) || node.step() == Tape.Step.DIVIDE);
    }
    return parts.stream()
        .map(
            part -> {
              GeneratedClass<Recurrence> type = new GeneratedClass<>(Recurrence.class);
              new RecurrenceCompiler(
                      nodes, shifted, part, kept, type.method("first", "([DI)V"), true)
                  .write();
              new RecurrenceCompiler(
                      nodes, shifted, part, kept, type.method("next", "([DII)V"), false)
                  .write();
              return type.load();
            })
        .toArray(Recurrence[]::new);
  }

  private void write() {
    List<Integer> sums = part.stream().filter(i -> nodes.get(i).convolves()).toList();
    if (!first && !sums.isEmpty()) {
      sumInnerTerms(sums);
    }
    int degree = first ? ZERO : DEGREE;
    for (int i : part) {
      Tape.Node node = nodes.get(i);
      if (node.step() == Tape.Step.INTEGRATE) {
        address(node.b(), degree, 1);
        value(node.a());
        if (!first) {
          reciprocal(1);
        }
        code.visitInsn(Opcodes.DASTORE);
        continue;
      }
      compute(i, node);
      code.visitVarInsn(Opcodes.DSTORE, local(i));
      if (kept.get(i)) {
        address(i, degree, 0);
        value(i);
        code.visitInsn(Opcodes.DASTORE);
      }
    }
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }

  /**
   * For j from 1 to k − 1: aⱼ·bₖ₋ⱼ for a product, bⱼ·yₖ₋ⱼ for a quotient y, and j·aⱼ·bₖ₋ⱼ for a
   * function.
   */
  private void sumInnerTerms(List<Integer> sums) {
    for (int i : sums) {
      code.visitInsn(Opcodes.DCONST_0);
      code.visitVarInsn(Opcodes.DSTORE, local(i));
    }
    Label top = new Label();
    Label end = new Label();
    code.visitInsn(Opcodes.ICONST_1);
    code.visitVarInsn(Opcodes.ISTORE, RISING);
    code.visitLabel(top);
    code.visitVarInsn(Opcodes.ILOAD, DEGREE);
    code.visitVarInsn(Opcodes.ILOAD, RISING);
    code.visitInsn(Opcodes.ISUB);
    code.visitInsn(Opcodes.DUP);
    code.visitVarInsn(Opcodes.ISTORE, FALLING);
    code.visitJumpInsn(Opcodes.IFLE, end);
    for (int i : sums) {
      Tape.Node node = nodes.get(i);
      term(node.step() == Tape.Step.DIVIDE ? i : node.a(), RISING);
      if (node.step() == Tape.Step.FUNCTION) {
        code.visitVarInsn(Opcodes.ILOAD, RISING);
        code.visitInsn(Opcodes.I2D);
        code.visitInsn(Opcodes.DMUL);
      }
      term(node.b(), FALLING);
      code.visitInsn(Opcodes.DMUL);
      code.visitVarInsn(Opcodes.DLOAD, local(i));
      code.visitInsn(Opcodes.DADD);
      code.visitVarInsn(Opcodes.DSTORE, local(i));
    }
    // The mask changes no value. It keeps Java from unrolling the loop, which costs more than so
    // few turns gain.
    code.visitVarInsn(Opcodes.ILOAD, RISING);
    code.visitInsn(Opcodes.ICONST_1);
    code.visitInsn(Opcodes.IADD);
    code.visitLdcInsn(0xff);
    code.visitInsn(Opcodes.IAND);
    code.visitVarInsn(Opcodes.ISTORE, RISING);
    code.visitJumpInsn(Opcodes.GOTO, top);
    code.visitLabel(end);
  }

  private void compute(int i, Tape.Node node) {
    if (first && node.step() == Tape.Step.FUNCTION) {
      String operator = GeneratedClass.HOME + "Operator";
      code.visitFieldInsn(
          Opcodes.GETSTATIC, operator, node.function().name(), "L" + operator + ";");
      value(node.a());
      code.visitLdcInsn(node.number());
      code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, operator, "apply", "(DD)D", false);
      return;
    }
    value(node.a());
    switch (node.step()) {
      case ADD, SUBTRACT -> {
        value(node.b());
        code.visitInsn(node.step() == Tape.Step.ADD ? Opcodes.DADD : Opcodes.DSUB);
      }
      case SCALE -> {
        code.visitLdcInsn(node.number());
        code.visitInsn(Opcodes.DMUL);
      }
      case DIVIDE -> {
        if (!first) {
          endTerms(i, i, node.b());
          code.visitInsn(Opcodes.DSUB);
        }
        term(node.b(), ZERO);
        code.visitInsn(Opcodes.DDIV);
      }
      default -> {
        term(node.b(), ZERO);
        code.visitInsn(Opcodes.DMUL);
        if (node.step() == Tape.Step.FUNCTION) {
          value(i);
          reciprocal(0);
          code.visitInsn(Opcodes.DADD);
        } else if (!first) {
          endTerms(i, node.a(), node.b());
          code.visitInsn(Opcodes.DADD);
        }
      }
    }
  }

  /** A node's inner sum, plus the first term of one series times the newest of another. */
  private void endTerms(int sum, int early, int late) {
    term(early, ZERO);
    value(late);
    code.visitInsn(Opcodes.DMUL);
    value(sum);
    code.visitInsn(Opcodes.DADD);
  }

  /** Divides by the degree plus this, through a reciprocal that all nodes share. */
  private void reciprocal(int more) {
    code.visitInsn(Opcodes.DCONST_1);
    code.visitVarInsn(Opcodes.ILOAD, DEGREE);
    code.visitLdcInsn(more);
    code.visitInsn(Opcodes.IADD);
    code.visitInsn(Opcodes.I2D);
    code.visitInsn(Opcodes.DDIV);
    code.visitInsn(Opcodes.DMUL);
  }

  /** A node's term of the present degree. */
  private void value(int i) {
    if (nodes.get(i).step() == Tape.Step.CONSTANT) {
      code.visitLdcInsn(first ? nodes.get(i).number() : 0.0);
    } else if (part.contains(i)) {
      code.visitVarInsn(Opcodes.DLOAD, local(i));
    } else {
      term(i, first ? ZERO : DEGREE);
    }
  }

  private void term(int i, int degree) {
    address(i, degree, 0);
    code.visitInsn(Opcodes.DALOAD);
  }

  private void address(int i, int degree, int more) {
    code.visitVarInsn(Opcodes.ALOAD, SERIES);
    if (degree == ZERO) {
      code.visitInsn(Opcodes.ICONST_0);
    } else {
      code.visitVarInsn(Opcodes.ILOAD, degree);
    }
    if (shifted.get(i)) {
      code.visitVarInsn(Opcodes.ILOAD, SHIFT);
      code.visitInsn(Opcodes.IADD);
    }
    code.visitLdcInsn(i * Taylor.TERMS + more);
    code.visitInsn(Opcodes.IADD);
  }

  private int local(int i) {
    return FIRST_VALUE + 2 * part.indexOf(i);
  }
}

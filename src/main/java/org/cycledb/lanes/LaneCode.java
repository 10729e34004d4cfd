package org.cycledb.lanes;

import java.lang.invoke.MethodHandles;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes a {@link Kernel} for some number of lanes: with plain doubles for one, and with {@code
 * jdk.incubator.vector} for more. Every operation is one that IEEE 754 fixes to the bit, and none
 * is fused, so no result depends on the number of lanes.
 */
public final class LaneCode {
  /** The whole numbers that the kernel is given. */
  public static final Index SHIFT = Index.variable(3);

  public static final Index OFFSET = Index.variable(4);
  public static final Index DEGREE = Index.variable(5);

  private static final String PACKAGE = "jdk/incubator/vector/";
  private static final String VECTOR = PACKAGE + "DoubleVector";
  private static final String RESULT = ")L" + VECTOR + ";";
  private static final String ARGUMENT = "L" + PACKAGE + "Vector;";
  private static final String SPECIES = "L" + PACKAGE + "VectorSpecies;";

  /** The two arrays that the kernel is given. */
  public final Rows work = new Rows(1);

  public final Rows states = new Rows(2);
  public final int lanes;
  private final GeneratedClass<Kernel> type;
  private final MethodVisitor code;
  private int freeSlot = 6;

  /** For one lane, or for {@link Lanes#widest}. The launcher knows the second sort by its name. */
  public LaneCode(int lanes) {
    this.lanes = lanes;
    type =
        new GeneratedClass<>(
            MethodHandles.lookup(), lanes == 1 ? "Scalar" : "Vectorised", Kernel.class);
    code = type.method("run", "([D[DIII)V");
  }

  /** One of the kernel's arrays. */
  public final class Rows {
    private final int slot;

    private Rows(int slot) {
      this.slot = slot;
    }

    /** It is read when the value is used. */
    public Value get(Index row) {
      return new Value(
          () -> {
            if (lanes == 1) {
              address(row);
              code.visitInsn(Opcodes.DALOAD);
            } else {
              species();
              address(row);
              call(Opcodes.INVOKESTATIC, VECTOR, "fromArray", "(" + SPECIES + "[DI" + RESULT);
            }
          });
    }

    public void set(Index row, Value value) {
      if (lanes == 1) {
        address(row);
        value.push.run();
        code.visitInsn(Opcodes.DASTORE);
      } else {
        value.push.run();
        address(row);
        call(Opcodes.INVOKEVIRTUAL, VECTOR, "intoArray", "([DI)V");
      }
    }

    private void address(Index row) {
      code.visitVarInsn(Opcodes.ALOAD, slot);
      push(row.times(lanes));
    }
  }

  /** A number in each lane. It is worked out at each use, unless it is kept. */
  public class Value {
    private final Runnable push;

    private Value(Runnable push) {
      this.push = push;
    }

    public Value plus(Value other) {
      return binary(other, Opcodes.DADD, "add");
    }

    public Value minus(Value other) {
      return binary(other, Opcodes.DSUB, "sub");
    }

    public Value times(Value other) {
      return binary(other, Opcodes.DMUL, "mul");
    }

    public Value over(Value other) {
      return binary(other, Opcodes.DDIV, "div");
    }

    public Value min(Value other) {
      return binary(other, Opcodes.INVOKESTATIC, "min");
    }

    public Value max(Value other) {
      return binary(other, Opcodes.INVOKESTATIC, "max");
    }

    public Value abs() {
      return unary("abs");
    }

    public Value sqrt() {
      return unary("sqrt");
    }

    /** 1 where it is at least the other, and elsewhere 0. */
    public Value atLeast(Value other) {
      return new Value(
          () -> {
            if (lanes == 1) {
              push.run();
              other.push.run();
              call(Opcodes.INVOKESTATIC, Type.getInternalName(LaneCode.class), "atLeast", "(DD)D");
              return;
            }
            String test = "L" + PACKAGE + "VectorOperators$Comparison;";
            String mask = "L" + PACKAGE + "VectorMask;";
            constant(0).push.run();
            constant(1).push.run();
            push.run();
            code.visitFieldInsn(Opcodes.GETSTATIC, PACKAGE + "VectorOperators", "GE", test);
            other.push.run();
            call(Opcodes.INVOKEVIRTUAL, VECTOR, "compare", "(" + test + ARGUMENT + ")" + mask);
            call(Opcodes.INVOKEVIRTUAL, VECTOR, "blend", "(" + ARGUMENT + mask + RESULT);
          });
    }

    /** Works it out here, once. */
    public Variable keep() {
      Variable kept = new Variable(freeSlot);
      freeSlot += lanes == 1 ? 2 : 1;
      kept.set(this);
      return kept;
    }

    private Value unary(String name) {
      return new Value(
          () -> {
            push.run();
            if (lanes == 1) {
              call(Opcodes.INVOKESTATIC, "java/lang/Math", name, "(D)D");
            } else {
              call(Opcodes.INVOKEVIRTUAL, VECTOR, name, "(" + RESULT);
            }
          });
    }

    private Value binary(Value other, int scalar, String name) {
      return new Value(
          () -> {
            push.run();
            other.push.run();
            if (lanes > 1) {
              call(Opcodes.INVOKEVIRTUAL, VECTOR, name, "(" + ARGUMENT + RESULT);
            } else if (scalar == Opcodes.INVOKESTATIC) {
              call(scalar, "java/lang/Math", name, "(DD)D");
            } else {
              code.visitInsn(scalar);
            }
          });
    }
  }

  /**
   * A value in a register. One that a loop changes is best the second argument of an operation, as
   * Java then need not guess the class of the first.
   */
  public final class Variable extends Value {
    private final int slot;

    private Variable(int slot) {
      super(() -> code.visitVarInsn(lanes == 1 ? Opcodes.DLOAD : Opcodes.ALOAD, slot));
      this.slot = slot;
    }

    public void set(Value value) {
      value.push.run();
      code.visitVarInsn(lanes == 1 ? Opcodes.DSTORE : Opcodes.ASTORE, slot);
    }

    public void add(Value more) {
      set(more.plus(this));
    }
  }

  static double atLeast(double value, double other) {
    return value >= other ? 1 : 0;
  }

  public Value constant(double number) {
    return broadcast(() -> code.visitLdcInsn(number));
  }

  /** A whole number. */
  public Value number(Index whole) {
    return broadcast(
        () -> {
          push(whole);
          code.visitInsn(Opcodes.I2D);
        });
  }

  /** One over a whole number. */
  public Value reciprocal(Index whole) {
    return broadcast(
        () -> {
          code.visitInsn(Opcodes.DCONST_1);
          push(whole);
          code.visitInsn(Opcodes.I2D);
          code.visitInsn(Opcodes.DDIV);
        });
  }

  private Value broadcast(Runnable scalar) {
    return new Value(
        lanes == 1
            ? scalar
            : () -> {
              species();
              scalar.run();
              call(Opcodes.INVOKESTATIC, VECTOR, "broadcast", "(" + SPECIES + "D" + RESULT);
            });
  }

  /** Writes a loop from one number to before another, which is below 65,536. */
  public void loop(Index from, Index to, Consumer<Index> body) {
    int slot = freeSlot++;
    Label top = new Label();
    Label end = new Label();
    push(from);
    code.visitVarInsn(Opcodes.ISTORE, slot);
    code.visitLabel(top);
    code.visitVarInsn(Opcodes.ILOAD, slot);
    push(to);
    code.visitJumpInsn(Opcodes.IF_ICMPGE, end);
    body.accept(Index.variable(slot));
    // The mask changes no value. It keeps Java from unrolling the loop, which costs more than so
    // few turns gain.
    push(Index.variable(slot).plus(1));
    code.visitLdcInsn(0xffff);
    code.visitInsn(Opcodes.IAND);
    code.visitVarInsn(Opcodes.ISTORE, slot);
    code.visitJumpInsn(Opcodes.GOTO, top);
    code.visitLabel(end);
  }

  /** The same from 0, and written out if it is very short. */
  public void repeat(int count, Consumer<Index> body) {
    if (count > 3) {
      loop(Index.of(0), Index.of(count), body);
    }
    for (int i = 0; i < count && count <= 3; i++) {
      body.accept(Index.of(i));
    }
  }

  /** Calls a static method with the work array, the number of lanes and some whole numbers. */
  public void call(Class<?> owner, String name, Index... arguments) {
    code.visitVarInsn(Opcodes.ALOAD, work.slot);
    code.visitLdcInsn(lanes);
    Stream.of(arguments).forEach(this::push);
    call(
        Opcodes.INVOKESTATIC,
        Type.getInternalName(owner),
        name,
        "([DI" + "I".repeat(arguments.length) + ")V");
  }

  public Kernel finish() {
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
    return type.load();
  }

  private void call(int opcode, String owner, String name, String descriptor) {
    code.visitMethodInsn(opcode, owner, name, descriptor, false);
  }

  private void species() {
    code.visitFieldInsn(Opcodes.GETSTATIC, VECTOR, "SPECIES_PREFERRED", SPECIES);
  }

  private void push(Index index) {
    code.visitLdcInsn(index.constant());
    index
        .factors()
        .forEach(
            (slot, factor) -> {
              code.visitVarInsn(Opcodes.ILOAD, slot);
              if (factor != 1) {
                code.visitLdcInsn(factor);
                code.visitInsn(Opcodes.IMUL);
              }
              code.visitInsn(Opcodes.IADD);
            });
  }
}

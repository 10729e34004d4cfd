package org.cycledb.formula;

import java.lang.invoke.MethodHandles;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** A class that is being written, to implement one interface. */
final class GeneratedClass<T> {
  static final String HOME = "org/cycledb/formula/";

  private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
  private final Class<T> implemented;

  GeneratedClass(Class<T> implemented) {
    this.implemented = implemented;
    type.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL,
        HOME + "Compiled",
        null,
        "java/lang/Object",
        new String[] {implemented.getName().replace('.', '/')});
    MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
  }

  MethodVisitor method(String name, String descriptor) {
    return type.visitMethod(Opcodes.ACC_PUBLIC, name, descriptor, null, null);
  }

  T load() {
    try {
      Class<?> compiled =
          MethodHandles.lookup().defineHiddenClass(type.toByteArray(), true).lookupClass();
      return implemented.cast(compiled.getDeclaredConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a compiled formula could not be loaded", e);
    }
  }
}

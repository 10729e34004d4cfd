package org.cycledb.lanes;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** A class that is being written, to implement one interface. */
public final class GeneratedClass<T> {
  private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
  private final MethodHandles.Lookup home;
  private final Class<T> implemented;

  /** With this name, in the package of a lookup. */
  public GeneratedClass(MethodHandles.Lookup home, String name, Class<T> implemented) {
    this.home = home;
    this.implemented = implemented;
    type.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL,
        home.lookupClass().getPackageName().replace('.', '/') + "/" + name,
        null,
        "java/lang/Object",
        new String[] {implemented.getName().replace('.', '/')});
    MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    constructor.visitInsn(Opcodes.RETURN);
    constructor.visitMaxs(0, 0);
  }

  public MethodVisitor method(String name, String descriptor) {
    return type.visitMethod(Opcodes.ACC_PUBLIC, name, descriptor, null, null);
  }

  public T load() {
    try {
      MethodHandles.Lookup compiled = home.defineHiddenClass(type.toByteArray(), true);
      Constructor<?> constructor = compiled.lookupClass().getDeclaredConstructor();
      constructor.setAccessible(true);
      return implemented.cast(constructor.newInstance());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a compiled formula could not be loaded", e);
    }
  }
}

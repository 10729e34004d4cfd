package org.cycledb.store.file;

/**
 * A command's hold on a database's file. No {@link Engine} may be kept from one call to the next.
 */
public interface FileAccess extends AutoCloseable {
  <T> T call(Engine.Work<T> work);

  @Override
  void close();

  /** Keeps one engine open throughout, and runs the last step when it has closed. */
  record Steady(Engine engine, Runnable lastStep) implements FileAccess {
    @Override
    public <T> T call(Engine.Work<T> work) {
      return engine.call(work);
    }

    @Override
    public void close() {
      try {
        engine.close();
      } finally {
        lastStep.run();
      }
    }
  }
}

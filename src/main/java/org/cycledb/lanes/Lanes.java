package org.cycledb.lanes;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;

/**
 * Chooses how many lanes some kernels run with. Vector code is a hundred times slower than plain
 * code until Java has compiled it. So work starts in one lane, and once there is enough of it a
 * thread rehearses the wide kernels until they are the quicker. Both give the same bits, so the
 * moment of the change shows in no result.
 */
public final class Lanes {
  private static final String MODULE = "jdk.incubator.vector";

  /** Less work than this, in nanoseconds, would be over before the wide kernels were ready. */
  private static final double WORTH = 3e7;

  /** Java may never compile them well, as when it runs without its optimising compiler. */
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(20);

  /** A rehearsal ends when no work has come for this long, and the next work resumes it. */
  private static final long IDLE = TimeUnit.SECONDS.toNanos(2);

  /**
   * After so many rounds Java has seen enough, under the launcher's options. The thread then rests
   * for so many times as long as it works, which leaves the processor to the compiler.
   */
  private static final int EAGER_ROUNDS = 400;

  private static final int REST = 6;

  private final IntFunction<Runnable> rehearsals;
  private final AtomicBoolean rehearsing = new AtomicBoolean();
  private volatile int chosen = 1;
  private volatile long lastWork;
  private final AtomicLong rehearsed = new AtomicLong();

  /** It only needs to be about right, so threads share it freely. */
  private double work;

  /** With, for a number of lanes, something that runs each kernel once. */
  public Lanes(IntFunction<Runnable> rehearsals) {
    this.rehearsals = rehearsals;
  }

  /** How many doubles a vector register holds; 1 if the module is not to be had. */
  public static int widest() {
    return Widest.LANES;
  }

  /** The lanes to use now, for work that would take about so many nanoseconds in one. */
  public int forWork(double nanoseconds) {
    if (chosen == 1 && rehearsed.get() < PATIENCE && (work += nanoseconds) > WORTH) {
      lastWork = System.nanoTime();
      if (rehearsing.compareAndSet(false, true)) {
        Thread thread = new Thread(this::rehearse, "cycledb-lanes");
        thread.setDaemon(true);
        thread.start();
      }
    }
    return chosen;
  }

  private void rehearse() {
    int lanes = widest();
    if (lanes == 1) {
      return;
    }
    Runnable narrow = rehearsals.apply(1);
    Runnable wide = rehearsals.apply(lanes);
    long single = Long.MAX_VALUE;
    int rounds = 0;
    while (rehearsed.get() < PATIENCE && System.nanoTime() - lastWork < IDLE) {
      single = Math.min(single, time(narrow));
      long together = time(wide);
      if (together < (lanes + 1) * single / 2) {
        chosen = lanes;

        return;
      }
      rehearsed.addAndGet(together);
      if (++rounds > EAGER_ROUNDS) {
        LockSupport.parkNanos(REST * together);
      }
    }
    rehearsing.set(false);
  }

  private static long time(Runnable task) {
    long start = System.nanoTime();
    task.run();
    return System.nanoTime() - start;
  }

  /** The module takes a twentieth of a second to load, so only work that needs it does that. */
  private static final class Widest {
    static final int LANES = load();

    /**
     * Unlike --add-modules, loading it in this way prints no warning. The jar's manifest allows it.
     */
    private static int load() {
      try {
        Module module = ModuleLayer.boot().findModule(MODULE).orElse(null);
        if (module == null) {
          module =
              (Module)
                  Class.forName("jdk.internal.module.Modules")
                      .getMethod("loadModule", String.class)
                      .invoke(null, MODULE);
        }
        Lanes.class.getModule().addReads(module);
        Object species =
            Class.forName(MODULE + ".DoubleVector").getField("SPECIES_PREFERRED").get(null);
        return (int) Class.forName(MODULE + ".VectorSpecies").getMethod("length").invoke(species);
      } catch (ReflectiveOperationException absent) {
        return 1;
      }
    }
  }
}

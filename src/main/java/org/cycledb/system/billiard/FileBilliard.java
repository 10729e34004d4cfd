package org.cycledb.system.billiard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;
import org.cycledb.numerics.Vectors;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Goal;
import org.cycledb.system.Billiard;
import org.cycledb.system.DefinedSystem;
import org.cycledb.system.Observables;
import org.cycledb.system.Searchable;
import org.cycledb.system.SystemFile;
import org.jfree.chart.ui.Layer;
import org.jspecify.annotations.Nullable;

/** A billiard from a file. Its cycles are searched for. */
class FileBilliard extends DefinedSystem implements Billiard, Searchable {
  static final String KIND = "billiard";

  private static final List<String> VARIABLES =
      List.of("sin_incidence", "cos_incidence", "flight", "angle", "x", "y");
  private static final long USUAL_STEPS = 2_000_000;

  final Table table;
  private final SystemFile file;

  FileBilliard(SystemFile file, Table table) {
    super(file, KIND, VARIABLES, 0);
    this.file = file;
    this.table = table;
  }

  static FileBilliard of(SystemFile file) {
    file.allowOnly("name parameters observables disks walls alphabet");
    Table table = Table.read(file);
    return table.hasNoEclipse() ? new OpenDisks(file, table) : new FileBilliard(file, table);
  }

  @Override
  public boolean closed() {
    return table.closed();
  }

  @Override
  public double meanFreeTime() {
    return closed() ? Math.PI * table.area() / table.perimeter() : Double.NaN;
  }

  /** Each focus of the unstable wave front adds 1. */
  @Override
  public double maslov(Cycle cycle) {
    List<double[]> points =
        table.walls().stream().allMatch(wall -> wall.curvature() >= 0) ? List.of() : points(cycle);
    double[] front = {1, 0.3};
    int foci = 0;
    // A front settles by Λ² in each round, so only the last one is counted.
    for (int round = 0; round < Math.min(1e4, 2 + 10 / cycle.logStability()); round++) {
      foci = 0;
      for (double[] point : points) {
        Ball ball = new Ball(table, point);
        ball.fly();
        double[] next = Vectors.times(ball.slope, front);
        foci += next[0] * front[0] > 0 ? 1 : 0;
        front = Vectors.sum(new double[2], 1 / Vectors.greatest(next), next);
      }
    }
    return Billiard.super.maslov(cycle) + foci;
  }

  @Override
  public List<String> coordinates() {
    return List.of("x", "y", "sin_incidence");
  }

  @Override
  public Goal complete(Goal goal) {
    return goal.steps() > 0 ? goal : goal.withSteps(USUAL_STEPS);
  }

  @Override
  public Searchable at(Map<String, Double> parameters) {
    return of(file.at(parameters));
  }

  @Override
  public Dynamics dynamics(List<double[]> near) {
    return new TableDynamics(table, observables());
  }

  @Override
  public Optional<List<double[]>> bounces(Cycle cycle) {
    List<double[]> bounces = new ArrayList<>();
    for (double[] point : points(cycle)) {
      Ball ball = new Ball(table, point);
      ball.fly();
      bounces.add(ball.variables());
    }
    return Optional.of(bounces).filter(all -> !all.isEmpty());
  }

  @Override
  public List<double[]> path(Cycle cycle) {
    List<double[]> points = points(cycle);
    return Stream.concat(points.stream(), points.stream().limit(1))
        .map(point -> Arrays.copyOf(point, 2))
        .toList();
  }

  @Override
  public Launcher launcher(Observables averages) {
    return (trajectories, random) -> new TableEnsemble(table, averages, trajectories, random);
  }

  @Override
  public Drawing draw(@Nullable Orbit orbit) {
    List<double[]> edge = new ArrayList<>();
    for (Wall wall : table.walls()) {
      edge.addAll(wall.outline());
      edge.add(new double[] {wall.from()[0], Double.NaN});
    }
    Layer walls = new Layer("walls", Part.WALLS, edge);
    return new Drawing(
        "x",
        "y",
        orbit == null
            ? List.of(walls)
            : List.of(walls, new Layer(orbit.cycle().toString(), Part.PATH, path(orbit.cycle()))));
  }
}

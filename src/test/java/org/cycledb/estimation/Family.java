package org.cycledb.estimation;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cycledb.testing.InducedOperator;
import org.cycledb.testing.Truths;

/** Families of systems, each with a way to draw one at random together with its true averages. */
enum Family {
  LOGISTIC_REPELLER {
    @Override
    Case draw(SplittableRandom random) {
      return repeller(random.nextDouble(4.15, 7), random);
    }
  },
  CIRCLE_MAP {
    @Override
    Case draw(SplittableRandom random) {
      double a = random.nextDouble(-0.7, 0.7);
      double b = random.nextDouble(-0.03, 0.03);
      DoubleUnaryOperator lift = x -> 2 * x + a * x * (1 - x) + b * Math.sin(2 * Math.PI * x);
      return analytic(
          "formula = 'mod(2*x + %s*x*(1 - x) + %s*sin(2*pi*x), 1)'".formatted(a, b),
          List.of(y -> Truths.solve(lift, y, 0, 1), y -> Truths.solve(lift, y + 1, 0, 1)),
          x -> 2 + a * (1 - 2 * x) + 2 * Math.PI * b * Math.cos(2 * Math.PI * x),
          random,
          14);
    }
  },
  CONTINUED_FRACTIONS {
    @Override
    Case draw(SplittableRandom random) {
      int[] digits = random.ints(1, 9).distinct().limit(3).toArray();
      String branches =
          IntStream.of(digits)
              .mapToObj(digit -> "{ symbol = '%d', formula = '1/x - %d' }".formatted(digit, digit))
              .collect(Collectors.joining(", ", "branch = [", "]"));
      return analytic(
          branches,
          IntStream.of(digits)
              .<DoubleUnaryOperator>mapToObj(digit -> y -> 1 / (y + digit))
              .toList(),
          x -> 1 / (x * x),
          random,
          7);
    }
  },
  LOGISTIC_ATTRACTOR {
    @Override
    Case draw(SplittableRandom random) {
      return logistic(random.nextDouble(3.68, 4), random);
    }
  },
  PRUNED_EXPANDING_MAP {
    @Override
    Case draw(SplittableRandom random) {
      double a = random.nextDouble(1.5, 2.4);
      double b = random.nextDouble(0, 0.35);
      double c = random.nextDouble();
      return line(
          "formula = 'mod(%s*x + %s*sin(4*x)/4 + %s, 1)'".formatted(a, b, c),
          x -> (a * x + b * Math.sin(4 * x) / 4 + c) % 1,
          x -> a + b * Math.cos(4 * x),
          expandingBound(random));
    }
  },
  CLIMBING_SINE {
    @Override
    Case draw(SplittableRandom random) {
      double a = random.nextDouble(0.76, 0.99);
      List<Truths.Truth> truths =
          Truths.iterate(
              (state, sums) -> {
                double image = state[0] + a * Math.sin(2 * Math.PI * state[0]);
                sums[0] +=
                    Math.log(Math.abs(1 + 2 * Math.PI * a * Math.cos(2 * Math.PI * state[0])));
                sums[1] += Math.floor(image);
                state[0] = image - Math.floor(image);
              },
              new double[] {0.1234},
              2);
      return new Case(
          LINE + "lift = 'x + " + a + "*sin(2*pi*x)'",
          "--max-period " + random.nextInt(7, 10),
          Map.of("lyapunov", truths.get(0), "diffusion", truths.get(3)));
    }
  },
  HENON {
    @Override
    Case draw(SplittableRandom random) {
      double b = random.nextDouble(0.1, 0.3);
      double a = 1.4 + 1.75 * (0.3 - b) - random.nextDouble(0, 0.06);
      return plane(
          "1 - %s*x^2 + %s*y".formatted(a, b), x -> 1 - a * x * x, x -> -2 * a * x, b, random);
    }
  },
  LOZI {
    @Override
    Case draw(SplittableRandom random) {
      double b = random.nextDouble(0.1, 0.5);
      double a = random.nextDouble(1.55, 1.98 - b / 2);
      return plane(
          "1 - %s*abs(x) + %s*y".formatted(a, b),
          x -> 1 - a * Math.abs(x),
          x -> -a * Math.signum(x),
          b,
          random);
    }
  },
  INTERMITTENT_MAP {
    @Override
    Case draw(SplittableRandom random) {
      double alpha = random.nextDouble(-0.6, 0.9);
      InducedOperator truth = InducedOperator.solve(alpha);
      return new Case(
          "name = 'm'\ndomain = [-0.5, 0.5]\nlift = 'x*(1 + 2*abs(2*x)^" + alpha + ")'",
          "--max-stability " + Math.pow(10, random.nextDouble(4, 5.5)),
          Map.of(
              "lyapunov",
              new Truths.Truth(truth.lyapunov(), 1e-8),
              "diffusion",
              new Truths.Truth(truth.diffusion(), 1e-8)));
    }
  },
  /** Just before the windows of period 3, 5 and 6 of the logistic map. */
  NEAR_WINDOW {
    @Override
    Case draw(SplittableRandom random) {
      double[] openings = {1 + Math.sqrt(8), 3.738172375, 3.905571870, 3.626553162};
      return logistic(
          openings[random.nextInt(4)] - Math.pow(10, random.nextDouble(-5, -2)), random);
    }
  },
  /**
   * Just past the crisis that ends the window of period 3, on either side of the merging of two
   * bands, and just before the last crisis.
   */
  NEAR_CRISIS {
    @Override
    Case draw(SplittableRandom random) {
      double distance = Math.pow(10, random.nextDouble(-4.5, -2));
      double[] parameters = {
        3.856800652 + distance, 3.678573510 + distance, 3.678573510 - distance, 4 - distance
      };
      return logistic(parameters[random.nextInt(4)], random);
    }
  },
  SMALL_HOLE {
    @Override
    Case draw(SplittableRandom random) {
      double a = random.nextDouble(-0.5, 0.5);
      int from = random.nextInt(Truths.CELLS / 50, Truths.CELLS / 3);
      int to = from + (int) Math.pow(10, random.nextDouble(0.5, 2.7));
      DoubleUnaryOperator lift = x -> 2 * x + a * x * (1 - x);
      String formula = "2*x + %s*x*(1 - x)".formatted(a);
      return new Case(
          LINE
              + "branch = [{ symbol = 'a', formula = '%s', to = %s }, { symbol = 'b', formula = '%1$s', from = %s }, { symbol = 'c', formula = '%1$s - 1' }]"
                  .formatted(formula, (double) from / Truths.CELLS, (double) to / Truths.CELLS),
          expandingBound(random),
          Map.of("escape_rate", Truths.escapeThrough(lift, from, to)));
    }
  },
  RARE_JUMP {
    @Override
    Case draw(SplittableRandom random) {
      double a = 2 + Math.pow(10, random.nextDouble(-2, -0.2));
      double b = random.nextDouble(-0.05, 0.05);
      List<Truths.Truth> truths =
          Truths.iterate(
              (state, sums) -> {
                double image = a * state[0] + b * Math.sin(2 * Math.PI * state[0]);
                sums[0] += Math.log(a + 2 * Math.PI * b * Math.cos(2 * Math.PI * state[0]));
                sums[1] += Math.rint(image);
                state[0] = image - Math.rint(image);
              },
              new double[] {0.1234},
              2);
      return new Case(
          "name = 'm'\ndomain = [-0.5, 0.5]\njumps_at_edge = true\nlift = '%s*x + %s*sin(2*pi*x)'"
              .formatted(a, b),
          expandingBound(random),
          Map.of("lyapunov", truths.get(0), "diffusion", truths.get(3)));
    }
  },
  CUSP {
    @Override
    Case draw(SplittableRandom random) {
      double power = random.nextDouble(0.55, 0.95);
      double depth = random.nextBoolean() ? 1 : random.nextDouble(0.92, 1);
      return line(
          "formula = '1 - %s*abs(2*x - 1)^%s'".formatted(depth, power),
          x -> 1 - depth * Math.pow(Math.abs(2 * x - 1), power),
          x -> 2 * depth * power * Math.pow(Math.abs(2 * x - 1), power - 1),
          "--max-stability " + Math.pow(10, random.nextDouble(3, 5)));
    }
  },
  /**
   * Each half of the interval has a tent of its own, whose tip reaches a little way into the other.
   */
  NEARLY_SPLIT {
    @Override
    Case draw(SplittableRandom random) {
      double left = 2 + Math.pow(10, random.nextDouble(-2, -0.7));
      double right = 2 + Math.pow(10, random.nextDouble(-2, -0.7));
      return line(
          "branch = [{ symbol = 'a', formula = '%s*x', to = 0.25 }, { symbol = 'b', formula = '%1$s*(0.5 - x)', from = 0.25, to = 0.5 }, { symbol = 'c', formula = '1 - %s*(x - 0.5)', from = 0.5, to = 0.75 }, { symbol = 'd', formula = '1 - %2$s*(1 - x)', from = 0.75 }]"
              .formatted(left, right),
          x -> x < 0.5 ? left * Math.min(x, 0.5 - x) : 1 - right * Math.min(x - 0.5, 1 - x),
          x -> x < 0.5 ? left : right,
          expandingBound(random));
    }
  },
  /** The cat map, bent and moved. */
  TORUS {
    @Override
    Case draw(SplittableRandom random) {
      double bend = random.nextDouble(-0.1, 0.1);
      double shift = random.nextBoolean() ? 0 : random.nextDouble();
      // The state is x, y, and the slope of a tangent vector.
      List<Truths.Truth> truths =
          Truths.iterate(
              (state, sums) -> {
                double x = state[0] + state[1] + bend * Math.sin(2 * Math.PI * state[0]) + shift;
                double stretch =
                    1 + 2 * Math.PI * bend * Math.cos(2 * Math.PI * state[0]) + state[2];
                sums[0] += Math.log(stretch);
                sums[1] += Math.floor(x);
                state[2] = (state[2] + stretch) / stretch;
                state[1] = x + state[1] - Math.floor(x + state[1]);
                state[0] = x - Math.floor(x);
              },
              new double[] {0.1234, 0.4321, 1.6},
              2);
      String x = "x + y + %s*sin(2*pi*x) + %s".formatted(bend, shift);
      return new Case(
          "name = 'm'\nvariables = ['x', 'y']\nstart = [0.1234, 0.4321]\nmap = ['mod(%s, 1)', 'mod(%1$s + y, 1)']"
              .formatted(x),
          "--max-period " + random.nextInt(6, 10),
          Map.of("lyapunov", truths.get(0), "drift", truths.get(1), "diffusion", truths.get(3)));
    }
  },
  /** Those of Lorenz, Rössler and Rucklidge, and Duffing's forced oscillator. */
  FLOW {
    @Override
    Case draw(SplittableRandom random) {
      double p = random.nextDouble();
      return switch (random.nextInt(4)) {
        case 0 ->
            flow(
                "'10*(y - x)', 'x*(%s - z) - y', 'x*y - 8/3*z'",
                26 + 30 * p,
                0.008,
                (s, a) ->
                    new double[] {
                      10 * (s[1] - s[0]), s[0] * (a - s[2]) - s[1], s[0] * s[1] - 8 * s[2] / 3
                    });
        case 1 ->
            flow(
                "'-y - z', 'x + 0.2*y', '0.2 + z*(x - %s)'",
                4.8 + 2.5 * p,
                0.03,
                (s, a) -> new double[] {-s[1] - s[2], s[0] + 0.2 * s[1], 0.2 + s[2] * (s[0] - a)});
        case 2 ->
            flow(
                "'-2*x + %s*y - y*z', 'x', 'y^2 - z'",
                6.3 + 1.2 * p,
                0.03,
                (s, a) ->
                    new double[] {-2 * s[0] + a * s[1] - s[1] * s[2], s[0], s[1] * s[1] - s[2]});
        default ->
            flow(
                "'y', 'x - x^3 - 0.25*y + %s*cos(t)'",
                0.38 + 0.05 * p,
                0.05,
                (s, a) ->
                    new double[] {
                      s[1], s[0] - s[0] * s[0] * s[0] - 0.25 * s[1] + a * Math.cos(s[2]), 1
                    });
      };
    }
  },
  /** Two logistic repellers, in the coordinates x = u + cv and y = v − cu. */
  TWO_EXPANDING {
    @Override
    Case draw(SplittableRandom random) {
      double a = random.nextDouble(4.2, 6.5);
      double b = random.nextDouble(4.2, 6.5);
      double c = random.nextDouble(0.05, 0.5);
      Map<String, Truths.Truth> one = repeller(a, random).truths();
      Map<String, Truths.Truth> two = repeller(b, random).truths();
      BiFunction<String, Double, Truths.Truth> sum =
          (column, share) ->
              new Truths.Truth(one.get(column).value() + share * two.get(column).value(), 1e-8);
      String u = "(x - %s*y)/%s".formatted(c, 1 + c * c);
      String v = "(y + %s*x)/%s".formatted(c, 1 + c * c);
      String f = "%s*%s*(1 - %2$s)".formatted(a, u);
      String g = "%s*%s*(1 - %2$s)".formatted(b, v);
      return new Case(
          PLANE
              + "box = [[-0.05, %s], [%s, 1.05]]\nmap = ['%s + %s*%s', '%5$s - %4$s*%3$s']"
                  .formatted(1.05 + c, -0.05 - c, f, c, g),
          "--average pos --max-period " + random.nextInt(4, 7),
          Map.of(
              "escape_rate", sum.apply("escape_rate", 1.0),
              "lyapunov", sum.apply("lyapunov", 1.0),
              "lyapunov_1", (a > b ? one : two).get("lyapunov"),
              "mean_pos", sum.apply("mean_pos", c)));
    }
  },
  /** The chaotic sea of the standard map, round whose islands trajectories stick. */
  MIXED {
    @Override
    Case draw(SplittableRandom random) {
      double kick = random.nextDouble(1.5, 6);
      List<Truths.Truth> truths =
          Truths.iterate(
              (state, sums) -> {
                double stretch = 1 + kick * Math.cos(state[0]) + state[2];
                sums[0] += Math.log(Math.abs(stretch));
                sums[1] += Math.cos(state[0]);
                state[2] = (stretch - 1) / stretch;
                state[1] = (state[1] + kick * Math.sin(state[0])) % (2 * Math.PI);
                state[0] = (state[0] + state[1]) % (2 * Math.PI);
              },
              new double[] {0.05, 0.02, 0.5},
              2);
      return new Case(
          "name = 'm'\n"
              + "variables = ['x', 'y']\n"
              + "observables = { pos = 'cos(x)' }\n"
              + "start = [0.05, 0.02]\n"
              + "wrap = { x = '2*pi', y = '2*pi' }\nmap = ['x + y + %s*sin(x)', 'y + %1$s*sin(x)']"
                  .formatted(kick),
          "--average pos --max-period " + random.nextInt(5, 8),
          Map.of("lyapunov", truths.get(0), "mean_pos", truths.get(1)));
    }
  };

  /** Those on which the rules of the bars were chosen. */
  static final Set<Family> TUNED = EnumSet.range(LOGISTIC_REPELLER, INTERMITTENT_MAP);

  /** Those that aim at what short cycles cannot see. */
  static final Set<Family> BLIND_SPOTS = EnumSet.range(NEAR_WINDOW, TORUS);

  /** Those that are no plain maps with one expanding direction. */
  static final Set<Family> WIDER = EnumSet.range(FLOW, MIXED);

  private static final String PLANE =
      "name = 'm'\nvariables = ['x', 'y']\nobservables = { pos = 'x' }\n";
  private static final String LINE = "name = 'm'\ndomain = [0, 1]\nobservables = { pos = 'x' }\n";

  /** A system file, the options of {@code estimate}, and the true values by column. */
  record Case(String file, String options, Map<String, Truths.Truth> truths) {
    boolean searched() {
      return file.contains("variables") && !file.contains("flow");
    }
  }

  abstract Case draw(SplittableRandom random);

  private static Case logistic(double a, SplittableRandom random) {
    return line(
        "formula = '" + a + "*x*(1 - x)'",
        x -> a * x * (1 - x),
        x -> a - 2 * a * x,
        "--max-period " + random.nextInt(14, 21));
  }

  private static String expandingBound(SplittableRandom random) {
    return random.nextBoolean()
        ? "--max-period " + random.nextInt(9, 14)
        : "--max-stability " + Math.pow(10, random.nextDouble(3, 5));
  }

  private static Case analytic(
      String map,
      List<DoubleUnaryOperator> inverses,
      DoubleUnaryOperator slope,
      SplittableRandom random,
      int longest) {
    DoubleUnaryOperator byPower =
        power -> Truths.pressure(inverses, x -> Math.pow(slope.applyAsDouble(x), -power));
    return new Case(
        LINE + map,
        "--average pos --dimension --max-period " + random.nextInt(longest / 2 + 1, longest + 1),
        Map.of(
            "escape_rate",
            new Truths.Truth(-byPower.applyAsDouble(1), 1e-13),
            "lyapunov",
            Truths.slope(h -> byPower.applyAsDouble(1 - h)),
            "mean_pos",
            Truths.slope(
                h -> Truths.pressure(inverses, x -> Math.exp(h * x) / slope.applyAsDouble(x))),
            "dimension",
            new Truths.Truth(Truths.solve(byPower, 0, 0, 1.1), 1e-13)));
  }

  private static Case line(
      String map, DoubleUnaryOperator function, DoubleUnaryOperator slope, String bound) {
    List<Truths.Truth> truths =
        Truths.iterate(
            (state, sums) -> {
              sums[0] += Math.log(Math.abs(slope.applyAsDouble(state[0])));
              sums[1] += state[0];
              state[0] = function.applyAsDouble(state[0]);
            },
            new double[] {0.1234},
            2);
    return new Case(
        LINE + map,
        "--average pos " + bound,
        Map.of("lyapunov", truths.get(0), "mean_pos", truths.get(1)));
  }

  private static Case plane(
      String formula,
      DoubleUnaryOperator function,
      DoubleUnaryOperator slope,
      double b,
      SplittableRandom random) {
    // The state is x, y, and the ratio of a tangent vector's components.
    List<Truths.Truth> truths =
        Truths.iterate(
            (state, sums) -> {
              double stretch = slope.applyAsDouble(state[0]) + b * state[2];
              double image = function.applyAsDouble(state[0]) + b * state[1];
              sums[0] += Math.log(Math.abs(stretch));
              sums[1] += state[0];
              state[1] = state[0];
              state[0] = image;
              state[2] = 1 / stretch;
            },
            new double[] {0.1, 0.1, 0.3},
            2);
    return new Case(
        "name = 'm'\n"
            + "variables = ['x', 'y']\n"
            + "start = [0.1, 0.1]\n"
            + "observables = { pos = 'x' }\n"
            + "map = ['"
            + formula
            + "', 'x']",
        "--average pos --max-period " + random.nextInt(13, 20),
        Map.of("lyapunov", truths.get(0), "mean_pos", truths.get(1)));
  }

  private static Case repeller(double a, SplittableRandom random) {
    List<DoubleUnaryOperator> inverses =
        List.of(y -> 0.5 - Math.sqrt(0.25 - y / a), y -> 0.5 + Math.sqrt(0.25 - y / a));
    return analytic(
        "formula = '" + a + "*x*(1 - x)'", inverses, x -> Math.abs(a - 2 * a * x), random, 11);
  }

  /**
   * By Runge and Kutta's classical method, for a trajectory and a neighbour that is kept near it.
   */
  private static Case flow(
      String rates, double parameter, double step, BiFunction<double[], Double, double[]> field) {
    double near = 1e-7;
    UnaryOperator<double[]> advance =
        x -> {
          double[] first = field.apply(x, parameter);
          double[] second = field.apply(Truths.moved(x, step / 2, first), parameter);
          double[] third = field.apply(Truths.moved(x, step / 2, second), parameter);
          double[] fourth = field.apply(Truths.moved(x, step, third), parameter);
          return Truths.moved(
              x,
              step / 6,
              Truths.moved(Truths.moved(first, 1, fourth), 2, Truths.moved(second, 1, third)));
        };
    boolean forced = rates.contains("(t)");
    List<Truths.Truth> truths =
        Truths.iterate(
            (state, sums) -> {
              double[] own = advance.apply(Arrays.copyOf(state, 3));
              double[] offset =
                  Truths.moved(advance.apply(Arrays.copyOfRange(state, 3, 6)), -1, own);
              offset[2] = forced ? 0 : offset[2];
              double apart =
                  Math.sqrt(offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2]);
              sums[0] += Math.log(apart / near) / step;
              sums[1] += own[0] * own[0];
              System.arraycopy(own, 0, state, 0, 3);
              System.arraycopy(Truths.moved(own, near / apart, offset), 0, state, 3, 3);
            },
            new double[] {1, 0.5, 0, 1 + near, 0.5, 0},
            2);
    return new Case(
        "name = 'm'\nobservables = { pos = 'x^2' }\nflow = [%s]\n"
                .formatted(rates.formatted(parameter))
            + (forced
                ? "variables = ['x', 'y']\nstart = [1, 0.5]\nforcing_period = '2*pi'"
                : "variables = ['x', 'y', 'z']\nstart = [1, 0.5, 0]"),
        "--average pos --max-stability 300",
        Map.of("lyapunov", truths.get(0), "mean_pos", truths.get(1)));
  }
}

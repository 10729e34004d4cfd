package org.cycledb.system.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.cycledb.cli.Cli;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Symbols;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Symbolic;
import org.cycledb.system.Systems;
import org.cycledb.testing.Reference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntervalMapTest {
  private static final String PAPER = "x*(1 + 2*abs(2*x)^a)";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  /** Each branch is "symbol: formula", with any further keys after semicolons. */
  private Path file(String domain, String... branches) {
    StringBuilder text =
        new StringBuilder("name = 'm'\ndomain = " + domain + "\nparameters = { a = 1 }\n");
    for (String branch : branches) {
      text.append(
              branch
                  .replaceFirst("(.): ([^;]*)", "[[branch]]\nsymbol = '$1'\nformula = '$2'")
                  .replace(';', '\n'))
          .append('\n');
    }
    return cli.write("m.toml", text.toString());
  }

  private static CycleFinder map(Object source, double a) {
    return (CycleFinder) Systems.of(source.toString(), Map.of("a", a));
  }

  private static List<Long> counts(CycleFinder map, int maxPeriod) {
    Set<String> words = Reference.found(map, Bounds.ofPeriod(maxPeriod)).keySet();
    return IntStream.rangeClosed(1, maxPeriod)
        .mapToObj(period -> words.stream().filter(word -> word.length() == period).count())
        .toList();
  }

  /**
   * From transfer-operator collocation, from Poltergeist.jl's tests, and from Jenkinson and
   * Pollicott.
   */
  @ParameterizedTest
  @CsvSource({
    "logistic --max-period 12,escape_rate,0.3615096698419961,1e-12",
    "logistic --param a=6 --max-period 10,escape_rate,0.8314929874876216,1e-12",
    "gauss --max-period 12 --dimension,dimension,0.531280506277205141,1e-12",
    "lanford --max-period 14,lyapunov,0.657661780006597677,1e-10",
    "lanford --max-period 14 --average square,diffusion_square,0.1800547430995803365,5e-11",
    "diffusive --param left=0.1 --param right=0.4 --max-stability 1e4,diffusion,0.205,5e-3",
    "diffusive --param left=0.1 --param right=0.4 --max-period 3 --function"
        + " zeta,diffusion,0.205,1e-13"
  })
  void reproducesPublishedValues(String options, String column, double value, double tolerance) {
    String function = options.contains("zeta") ? "" : " --function determinant";
    assertThat(cli.csv("expand --harvest --system " + options + function).row().number(column))
        .isCloseTo(value, within(tolerance));
  }

  /**
   * The second is from 30-digit arithmetic. ChaosBook's course gives −328.669578465, which is off
   * in its eleventh digit.
   */
  @Test
  void multipliersHaveTheirSigns() {
    Symbolic logistic = (Symbolic) map("logistic", 6);
    assertThat(logistic.require(Symbols.of("01")).cycle().stability())
        .isCloseTo(-20, within(1e-12));
    assertThat(logistic.require(Symbols.of("0111")).cycle().stability())
        .isCloseTo(-328.6695784424226, within(1e-11));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.01, 2, -0.4})
  void thePapersMapAsAFileHasTheSameCycles(double alpha) {
    Path file =
        file(
            "[-0.5, 0.5]",
            "-: " + PAPER + " + 1;jump = -1",
            "0: " + PAPER,
            "+: " + PAPER + " - 1;jump = 1");
    Bounds bounds = Bounds.ofStability(1e4);
    Reference.assertSameCycles(
        Reference.found(map(file, alpha), bounds),
        Reference.found(Systems.intermittent(alpha), bounds),
        1e-11);
    assertThat(cli.csv("harvest --max-period 2 --param a=" + alpha + " --system", file).err())
        .contains("fixed point '0' which is " + (alpha > 0 ? "marginal" : "infinitely unstable"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a*x|a*(1 - x)",
        "a*(0.5 - abs(x - 0.5))|a*min(x, 1 - x)",
        "1 - a*x|1 - a*(1 - x)"
      })
  void theGoldenMeanTentHasLucasNumbersOfPeriodicPoints(String formulas) {
    String[] halves = formulas.split("\\|", -1);
    CycleFinder tent =
        map(
            file("[0, 1]", "0: " + halves[0] + ";to = 0.5", "1: " + halves[1] + ";from = 0.5"),
            (1 + Math.sqrt(5)) / 2);
    // The fixed point at the end of the domain lies outside the golden-mean core.
    assertThat(counts(tent, 14))
        .containsExactly(2L, 1L, 1L, 1L, 2L, 2L, 4L, 5L, 8L, 11L, 18L, 25L, 40L, 58L);
    assertThat(Reference.found(tent, Bounds.ofStability(900)))
        .isEqualTo(Reference.found(tent, Bounds.ofPeriod(14)));
  }

  @Test
  void aMarkovMapWithPeriodicEndPointsGivesItsMatrixsAverages() {
    // The β-map at the golden mean: 1 is never followed by 1, and the cycle 01 passes through the
    // cut.
    Path file = file("[0, 1]", "0: a*x", "1: a*x - 1;jump = 1");
    double golden = (1 + Math.sqrt(5)) / 2;
    Cli.Row row =
        cli.csv("expand --harvest --max-period 9 --param a=" + golden + " --system", file).row();
    assertThat(row.number("escape_rate")).isCloseTo(0, within(1e-14));
    assertThat(row.number("drift")).isCloseTo(1 / (golden + 2), within(1e-14));
  }

  /**
   * A sign change of fⁿ(x) − x on a fine grid counts the periodic points, stable ones too, with no
   * symbols at all.
   */
  @ParameterizedTest
  @CsvSource({"3.2,2,2", "3.6,0,1", "3.83,3,3", "3.9,0,1", "4,0,1"})
  void aMapThatIsNotExpandingHasEveryUnstableCycle(double a, int stablePoints, int stablePeriod) {
    List<Long> counts = counts(map("logistic", a), 8);
    for (int length = 1; length <= 8; length++) {
      int crossings = 0;
      double last = 1;
      for (int i = 1; i < 400_000; i++) {
        double start = Math.pow(Math.sin(i * Math.PI / 800_000), 2);
        double x = start;
        for (int step = 0; step < length; step++) {
          x = a * x * (1 - x);
        }
        crossings += (x - start) * last < 0 ? 1 : 0;
        last = x == start ? last : x - start;
      }
      long points = length % stablePeriod == 0 ? stablePoints : 0;
      for (int period = 1; period <= length; period++) {
        points += length % period == 0 ? period * counts.get(period - 1) : 0;
      }
      assertThat(points).as("period %d", length).isEqualTo(crossings + 1);
    }
    assertThat(
            cli.csv("harvest --system logistic --max-period 4 --param a=" + a)
                .err()
                .contains("stable"))
        .isEqualTo(stablePoints > 0);
    assertThat(cli.refused("harvest --system logistic --max-stability 100 --param a=" + a))
        .contains("cannot be proven complete", "--max-period");
  }

  @ParameterizedTest
  @ValueSource(doubles = {4.05, 4.5, 7})
  void aStabilityHarvestIsTheLengthHarvestCutOff(double a) {
    Map<String, Double> expected = Reference.found(map("logistic", a), Bounds.ofPeriod(11));
    expected.values().removeIf(log -> log > Math.log(2000));
    Reference.assertSameCycles(
        Reference.found(map("logistic", a), Bounds.ofStability(2000)), expected, 0);
  }

  @Test
  void twoMarginalFixedPointsDoNotStopAStabilityHarvest() {
    CycleFinder map = map(file("[0, 1]", "0: x/(1 - x);to = 0.5", "1: (2*x - 1)/x;from = 0.5"), 1);
    // The cycles are products of the two shears, so Λ + 1/Λ is the square of a whole trace, less 2.
    Map<String, Double> found = Reference.found(map, Bounds.ofStability(400));
    assertThat(found)
        .containsKeys("01", "0".repeat(18) + "1", "0" + "1".repeat(18))
        .doesNotContainKeys("0", "1", "0".repeat(19) + "1");
    found
        .values()
        .forEach(
            log ->
                assertThat(2 * Math.cosh(log / 2))
                    .isCloseTo(Math.rint(2 * Math.cosh(log / 2)), within(1e-10)));
  }

  @Test
  void theDefinitionIsStoredAndNeverMixes() throws IOException {
    Path file = file("[0, 1]", "0: 3*x", "1: 3*x - 2");
    cli.csv("harvest --max-period 3 --system", file).rows();
    assertThat(
            cli.csv(
                    "harvest --max-period 3 --system",
                    file("[0.0, 1] # the same", "0: 3 * x", "1: 3*x-2"))
                .row()
                .number("added"))
        .isZero();
    assertThat(
            cli.refused("expand --max-period 3 --system", file("[0, 1]", "0: 4*x", "1: 3*x - 2")))
        .contains("another definition");
    Files.delete(file);
    assertThat(
            cli.csv("expand --harvest --max-period 5 --dimension --dataset m(a=1)")
                .row()
                .number("dimension"))
        .isCloseTo(Math.log(2) / Math.log(3), within(1e-14));
  }

  @Test
  void simulationMeasuresEscapeDriftAndDiffusion() {
    Cli.Row repeller = cli.csv("simulate --system logistic --trajectories 3e5 --steps 100").row();
    assertThat(repeller.number("escape_rate"))
        .isCloseTo(0.36150967, within(3 * repeller.number("escape_rate_error")));
    assertThat(repeller.number("escape_rate_error")).isLessThan(0.004);
    Cli.Row chain =
        cli.csv("simulate --system diffusive --param right=0.5 --trajectories 5000 --steps 500")
            .row();
    assertThat(chain.number("drift")).isCloseTo(0.25, within(3 * chain.number("drift_error")));
    assertThat(chain.number("diffusion"))
        .isCloseTo((0.75 - 0.0625) / 2, within(3 * chain.number("diffusion_error")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0: 4*x*(1 - x) | 1: 9 | not monotone: it turns, breaks or is flat near x = 0.5
          0: 2*x - 1e-5*tanh(1e7*(x - 0.30001)) | 1: 9*x | not monotone
          0: 1/(x - 0.3) | 1: 9*x | not monotone
          0: 2*x | 1: 3*x - 1 | overlaps the branch 0 on [0.33333333, 0.5]
          0: 2*x | 0: 2*x - 1 | Give each its own
          0: 2*x;form = 0 | 1: 2*x - 1 | line 7: 'form' is not a known key. Did you mean 'from'
          0: 2*x | 1: 2*x - | line 9: 'formula', position 6
          0: mod(2*x, 1) | 1: 9*x | must be continuous
          0: sqrt(x - 0.5) | 1: 9*x | has no value
          0: 2*x;to = 3 | 1: 2*x - 1 | within the domain
          0: 2*x;to = | 1: 2*x - 1 | line 7, column
          0: x + 0.1*sin(4*pi*x)/2 | 1: x + 5 | more than one unstable cycle
          """)
  void aFaultyFileIsRefusedWithNothingStored(String first, String second, String message) {
    assertThat(cli.refused("harvest --max-period 3 --system", file("[0, 1]", first, second)))
        .contains(message);
  }

  @Test
  void aCodePageIsAllowedInCommentsAlone() throws IOException {
    Path file = file("[0, 1] # Hénon's", "0: 3*x", "1: 3*x - 2");
    String text = Files.readString(file);
    Files.writeString(file, text, StandardCharsets.ISO_8859_1);
    assertThat(cli.csv("harvest --max-period 2 --system", file).row().number("cycles"))
        .isEqualTo(3);
    Files.writeString(file, text.replace("'m'", "'é'"), StandardCharsets.ISO_8859_1);
    assertThat(cli.refused("harvest --max-period 2 --system", file)).contains("Save it as UTF-8");
  }

  @Test
  void unknownNamesGetTheNearest() {
    assertThat(cli.refused("harvest --max-period 3 --system logistc"))
        .contains("Did you mean 'logistic'");
    assertThat(cli.refused("harvest --max-period 3 --system three-disk --param seperation=6"))
        .contains("Did you mean 'separation'");
    assertThat(cli.refused("harvest --max-period 3 --system", file("[".repeat(5000))))
        .contains("limit of 20");
  }
}

package org.cycledb.plot;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.NodeList;

class FiguresTest {
  @TempDir Path folder;

  static Set<String> svgTexts(Path file) throws Exception {
    NodeList nodes =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(file.toFile())
            .getElementsByTagName("text");
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .collect(Collectors.toSet());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          map --alpha 1 --cycle 0^6+; f(x); -0.4
          stability --alpha 1 --max-stability 1e5 --harvest; stability |Λ|; 1e4
          conservation --alpha -0.2:0.4:0.2 --max-period 4,9 --harvest; |1/ζ(1)|; 0.0001
          diffusion --alpha 0:1:0.5 --max-stability 1e2,1e3 --harvest; α; 0.2
          convergence --alpha 0.5 --max-stability 1e4 --harvest; stability cutoff; 1000
          convergence --system three-disk --max-period 6 --harvest; estimate and its error; 4
          diffusion --alpha 0,0.5 --max-period 4 --harvest --steps 100; simulation, 100 steps; 0.2
          error --alpha 0.5 --max-stability 1e5 --harvest; resummation; 1000
          msd --alpha 2 --trajectories 200 --steps 1000; mean square displacement; 100
          """)
  @Tag("long")
  void eachFigureHasItsLabelsAndTicks(String words, String label, String tick) throws Exception {
    Path file = folder.resolve("figure.svg");
    new Cli(folder).csv("plot " + words + " --output", file).rows();
    assertThat(svgTexts(file)).contains(label, tick);
  }

  @Test
  void aHostileNameStaysText() throws Exception {
    String name = "</text><script>&\"'";
    Figure figure = new Figure(name, "x", "y").logarithmic(false, true);
    figure.series("one", Series.Style.MARKS, 0).add(1, 2);
    figure.save(folder.resolve("figure.svg"));
    assertThat(svgTexts(folder.resolve("figure.svg"))).contains(name);
  }

  @Test
  void badTargetsAreRefusedBeforeAnyWork() {
    Cli cli = new Cli(folder);
    Path blocked = cli.write("file", "").resolve("below");
    assertThat(cli.refused("plot difusion --alpha 1")).contains("Did you mean 'diffusion'");
    assertThat(cli.refused("plot diffusion --alpha 1 --harvest --max-period 3 --output d.jpg"))
        .contains(".png or .svg");
    assertThat(cli.refused("plot stability --alpha 1 --steps 100"))
        .contains("no use for --steps", "diffusion or msd");
    assertThat(cli.refused("paper --output", blocked)).contains("cannot write");
    assertThat(cli.refused("paper --steps 0 --output", folder)).contains("--steps is 0");
  }
}

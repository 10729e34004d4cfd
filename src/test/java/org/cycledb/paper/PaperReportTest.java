package org.cycledb.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.cycledb.CycleDatabase;
import org.cycledb.cycle.Reporter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PaperReportTest {
  @TempDir Path folder;

  @Test
  @Tag("long")
  void theReportIsSelfContainedAndSaysWhereThePaperFails() throws IOException {
    Path report = folder.resolve("report");
    new PaperReport(CycleDatabase.at(folder.resolve("db")), 2, Reporter.SILENT)
        .write(report, new double[] {0, 0.5, 0.9, 1, 2}, 200, 200, 1);
    String page = Files.readString(report.resolve("index.html"));
    assertThat(page.split("src=\"data:image/png", -1)).hasSize(7);
    assertThat(page)
        .doesNotContain("://")
        .contains(
            "0.0032, at α = 0.9</td><td>fails",
            "9381 at every α but 0</td><td>holds",
            "the inverses of 9 and 9</td><td>misprint");
    assertThat(Files.readString(report.resolve("figure4-diffusion.csv")))
        .contains("|Λ| ≤ 1e5,0.5,0.18631379314", "estimate,0.5,0.1814", "simulation,2,");
    assertThat(ImageIO.read(report.resolve("figure3-conservation.png").toFile()).getWidth())
        .isGreaterThan(1000);
  }
}

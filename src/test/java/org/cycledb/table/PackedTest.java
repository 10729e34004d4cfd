package org.cycledb.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.cycledb.cli.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Workbooks, gzip and zip. */
class PackedTest {
  private static final byte[] TABLE = "word,Lambda\n0,3\n001,-40\n".getBytes(UTF_8);
  private static final String HEADER =
      "<row r='1'>" + text("A1", "word") + text("B1", "Lambda") + text("C1", "n") + "</row>";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void start() {
    cli = new Cli(folder);
  }

  private static byte[] gzip(byte[] content, int times) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(content);
    }
    byte[] once = packed.toByteArray();
    packed.reset();
    for (int i = 0; i < times; i++) {
      packed.write(once);
    }
    return packed.toByteArray();
  }

  private static byte[] zip(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(packed)) {
      for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
        out.putNextEntry(new ZipEntry(file.getKey()));
        out.write(file.getValue());
      }
    }
    return packed.toByteArray();
  }

  private static String text(String place, String text) {
    return "<c r='" + place + "' t='inlineStr'><is><t>" + text + "</t></is></c>";
  }

  /** With one cycle. Style 1 is a date, and style 2 shows three digits. */
  private static byte[] workbook(String prolog, String cells) throws IOException {
    String office = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    Map<String, String> parts =
        Map.of(
            "[Content_Types].xml",
            "<Types><Override PartName='/xl/workbook.xml' ContentType='"
                + office
                + "sheet.main+xml'/>"
                + "<Override PartName='/xl/styles.xml' ContentType='"
                + office
                + "styles+xml'/></Types>",
            "xl/workbook.xml",
            "<workbook"
                + " xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet"
                + " name='one' sheetId='1' r:id='a'/></sheets></workbook>",
            "xl/_rels/workbook.xml.rels",
            "<Relationships><Relationship Id='a' Target='one.xml'/></Relationships>",
            "xl/styles.xml",
            "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='000'/></numFmts><cellXfs><xf"
                + " numFmtId='0'/><xf numFmtId='16'/><xf numFmtId='164'/></cellXfs></styleSheet>",
            "xl/one.xml",
            prolog
                + "<worksheet><sheetData>"
                + HEADER
                + "<row r='2'>"
                + cells
                + "<c r='C2'><v>3</v></c></row></sheetData></worksheet>");
    return zip(
        parts.entrySet().stream()
            .collect(Collectors.toMap(Map.Entry::getKey, part -> part.getValue().getBytes(UTF_8))));
  }

  private Path file(byte[] content) throws IOException {
    return Files.write(folder.resolve("packed"), content);
  }

  private void assertHolds(byte[] content, Object... options) throws IOException {
    cli.csv("import --dataset t " + file(content), options).rows();
    assertThat(cli.csv("sql", "SELECT symbols, stability FROM cycles WHERE period = 3").out())
        .contains("001,-40");
    cli.csv("drop --dataset t").rows();
  }

  private String refusal(byte[] content, Object... options) throws IOException {
    return cli.refused("import --dataset t " + file(content), options);
  }

  @Test
  void anyFormatIsReadWithinGzipOrZip() throws IOException {
    assertHolds(gzip(TABLE, 1));
    assertHolds(
        zip(Map.of("a/t.csv.gz", gzip(TABLE, 1), "README.md", TABLE, "__MACOSX/._t", TABLE)));
    assertHolds(gzip(workbook("", text("A2", "001") + "<c r='B2'><v>-40</v></c>"), 1));
    byte[] two = zip(Map.of("../a.csv", TABLE, "b.csv", new byte[1]));
    assertThat(refusal(two)).contains("'../a.csv'; 'b.csv'", "--member");
    assertHolds(two, "--member", "a.csv");
    assertThat(refusal(TABLE, "--member", "a.csv")).contains("not a zip archive");
  }

  @Test
  void anExportIsReadWithinGzip() throws IOException {
    cli.csv("harvest --system logistic --max-period 3").rows();
    cli.csv("export --system logistic --output", folder.resolve("e")).rows();
    cli.csv("drop --system logistic").rows();
    assertThat(
            cli.csv("import", file(gzip(Files.readAllBytes(folder.resolve("e")), 1)))
                .row()
                .number("added"))
        .isEqualTo(5);
  }

  @Test
  void aDamagedPackIsNamed() throws IOException {
    assertThat(refusal(Arrays.copyOf(gzip(TABLE, 1), 30))).contains("cut short");
    byte[] zipped = zip(Map.of("t", TABLE));
    assertThat(refusal(Arrays.copyOf(zipped, 50))).contains("cut short");
    zipped[new String(zipped, StandardCharsets.ISO_8859_1).indexOf("PK\1\2") + 16]++;
    assertThat(refusal(zipped)).contains("checksum");
    assertThat(refusal(gzip(gzip(gzip(gzip(TABLE, 1), 1), 1), 1))).contains("limit of 3");
  }

  @Test
  void aFormulaGivesItsStoredValueAndNoOther() throws IOException {
    String word = "<c r='A2' s='2'><v>1</v></c>";
    assertHolds(workbook("", word + "<c r='B2'><f>1+1</f><v>-40</v></c>"));
    assertThat(refusal(workbook("", word + "<c r='B2'><f>2*3</f><v/></c>")))
        .contains("is the formula '2*3'");
    assertThat(refusal(workbook("", word + "<c r='B2' t='e'><f>1/0</f><v>#DIV/0!</v></c>")))
        .contains("#DIV/0!");
  }

  @Test
  void aWordThatASpreadsheetHasChangedIsCaught() throws IOException {
    String stability = "<c r='B2'><v>-40</v></c>";
    assertThat(refusal(workbook("", "<c r='A2'><v>1</v></c>" + stability)))
        .contains("leading zeros");
    assertThat(refusal(workbook("", "<c r='A2' s='1'><v>45293</v></c>" + stability)))
        .contains("a date", "as text");
  }

  @Test
  void aWorkbookReadsNoOtherFile() throws IOException {
    String entity = "<!DOCTYPE w [<!ENTITY x SYSTEM '" + cli.write("other", "001").toUri() + "'>]>";
    assertThat(refusal(workbook(entity, text("A2", "&x;") + "<c r='B2'><v>-40</v></c>")))
        .doesNotContain("'001'");
  }

  @Test
  @Tag("long")
  void whatUnpacksPastTheLimitIsRefusedInASmallHeap() throws Exception {
    Files.write(folder.resolve("bomb.gz"), gzip(new byte[8 << 20], 500));
    Files.write(folder.resolve("bomb.xlsx"), workbook(" ".repeat(40 << 20), ""));
    for (String name : List.of("bomb.gz", "bomb.xlsx")) {
      List<String> java = List.of("-Xmx256m", "-Djava.io.tmpdir=" + folder);
      assertThat(Cli.finish(cli.process(java, "import --dataset t " + name).start()).err())
          .contains("the limit of")
          .hasLineCount(1);
    }
    assertThat(folder).isDirectoryNotContaining("glob:**.table");
  }
}

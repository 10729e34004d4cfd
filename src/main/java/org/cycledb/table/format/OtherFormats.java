package org.cycledb.table.format;

import java.util.List;
import java.util.regex.Pattern;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Text;

/** Binary formats that are not read, and how to convert each into one that is. */
final class OtherFormats {
  private static final String PANDAS =
      "python -c \"import pandas, sys; pandas.read_%s(sys.argv[1]).to_csv('table.csv',"
          + " index=False)\" %%s";

  /** How a format's files start, its name, and the command that converts it. */
  private record Other(String start, String name, String command) {}

  private static final List<Other> OTHERS =
      List.of(
          new Other(
              "SQLite format 3",
              "an SQLite database",
              "sqlite3 -header -csv %s 'SELECT * FROM tablename' > table.csv"),
          new Other(
              "PK\\x03\\x04|\\xD0\\xCF\\x11\\xE0",
              "a document, or a workbook that is locked or not .xlsx",
              "soffice --convert-to xlsx %s"),
          new Other(".{257}ustar", "a tar archive", "tar -xf %s"),
          new Other("BZh\\d1AY", "compressed by bzip2", "bzip2 -dc %s > table"),
          new Other("\\xFD7zXZ", "compressed by xz", "xz -dc %s > table"),
          new Other("PAR1[\\x00-\\x1F]", "a Parquet file", PANDAS.formatted("parquet")),
          new Other("ARROW1\\x00", "a Feather file", PANDAS.formatted("feather")),
          new Other(
              "\\x80[\\x02-\\x05]",
              "a Python pickle, which you should open only if you trust it",
              PANDAS.formatted("pickle")),
          new Other("CDF[\\x01\\x02\\x05]", "a netCDF file", "nccopy -k nc4 %s table.h5"),
          new Other("SIMPLE  = ", "a FITS file", "stilts tcopy %s table.csv"),
          new Other("%PDF-\\d", "a PDF", "pdftotext -layout %s table.txt"),
          new Other(
              "[\\x00-\\x33]\\x00\\x00\\x00.{8}[\\x00\\x01]\\x00\\x00\\x00.\\x00\\x00\\x00[A-Za-z]",
              "a MATLAB file of version 4",
              "python -c \"import scipy.io as s, sys; s.savemat('table.mat',"
                  + " s.loadmat(sys.argv[1]))\" %s"));

  private OtherFormats() {}

  /** Throws an {@link InputException} if a file that starts so is one of them. */
  static void refuse(String head, String file) {
    for (Other other : OTHERS) {
      if (Pattern.compile(other.start, Pattern.DOTALL).matcher(head).lookingAt()) {
        throw InputException.of(
            "%s is a binary file: it is %s. Convert it with: %s",
            file, other.name, other.command.formatted(Text.shellWord(file)));
      }
    }
  }

  /** How to rewrite an HDF5 file in the simplest of its layouts. */
  static String plainHdf(String file) {
    return "If other programs read the file, convert it with: h5repack --low=0 --high=1 -f NONE -l CONTI %s plain.h5"
        .formatted(Text.shellWord(file));
  }
}

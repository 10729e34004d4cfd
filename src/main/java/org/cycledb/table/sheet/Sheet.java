package org.cycledb.table.sheet;

import java.io.IOException;
import java.util.List;
import java.util.function.ObjLongConsumer;

/** The cells of a table, whatever its file's format. They can be read more than once. */
public interface Sheet {
  Shape shape();

  /** Visits each row that is not blank, with the number of its line. */
  void forEach(ObjLongConsumer<List<String>> action) throws IOException;

  /** What of the file is not read as rows. It is whole once the rows have been visited. */
  List<String> notes();
}

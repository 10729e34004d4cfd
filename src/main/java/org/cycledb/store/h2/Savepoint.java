package org.cycledb.store.h2;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/**
 * A state of a file that has only been appended to since, so that cutting it short brings that
 * state back.
 */
public record Savepoint(byte[] header, long length) {
  /**
   * The caller must hold the file's lock. It needs no room on the disk, and a kill leaves a file
   * that opens.
   */
  public void restore(FileChannel file) throws IOException {
    file.write(ByteBuffer.wrap(header), 0);
    file.force(true);
    file.truncate(length);
    file.force(true);
  }
}

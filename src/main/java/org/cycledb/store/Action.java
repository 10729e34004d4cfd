package org.cycledb.store;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.cycledb.support.Version;
import org.jdbi.v3.core.Handle;

/**
 * One harvest, search, import, merge or observation, as the view {@code history} shows it.
 *
 * @param started when it began, which also tells its row from others
 */
public record Action(String name, String details, Instant started) {
  /** One that begins now. */
  public static Action of(String name, String details) {
    return new Action(name, details, Instant.now());
  }

  /** Brings its row up to date with a commit that adds this many cycles. */
  void log(Handle sql, int datasetId, long added) {
    OffsetDateTime start = started.atOffset(ZoneOffset.UTC);
    double seconds = Duration.between(started, Instant.now()).toMillis() / 1000.0;
    String update =
        "UPDATE action_log SET seconds = ?, added = added + ? WHERE dataset_id = ? AND started = ?"
            + " AND action = ?";
    if (sql.execute(update, seconds, added, datasetId, start, name) == 0) {
      sql.execute(
          "INSERT INTO action_log VALUES (?, ?, ?, ?, ?, ?, ?)",
          datasetId,
          start,
          seconds,
          Version.current(),
          name,
          details,
          added);
    }
  }
}

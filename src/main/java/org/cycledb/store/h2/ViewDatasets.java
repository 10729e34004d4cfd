package org.cycledb.store.h2;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.cycledb.store.layout.DatasetEntry;

/** Every dataset as the views show it, by its name and by its ids. */
final class ViewDatasets {
  final List<ViewRows> all = new ArrayList<>();
  private final Map<String, ViewRows> byName = new HashMap<>();
  private final NavigableMap<Long, ViewRows> byFirstId = new TreeMap<>();

  ViewDatasets(Tables tables, List<DatasetEntry> entries) {
    RowReader reader = new RowReader(tables);
    for (DatasetEntry entry : entries) {
      ViewRows rows = new ViewRows(tables, entry, reader);
      all.add(rows);
      byName.put(entry.dataset().datasetName(), rows);
      byFirstId.put(entry.firstId(), rows);
    }
  }

  /** Those that have these names. */
  List<ViewRows> named(Set<String> names) {
    return names.stream().map(byName::get).filter(Objects::nonNull).toList();
  }

  /** The cycles that may have these ids. */
  List<Slice> withIds(Set<Long> ids) {
    List<Slice> slices = new ArrayList<>();
    for (long id : ids) {
      Map.Entry<Long, ViewRows> owner = byFirstId.floorEntry(id);
      if (owner != null && id <= owner.getValue().entry.lastId()) {
        slices.add(owner.getValue().single(id));
      }
    }
    return slices;
  }
}

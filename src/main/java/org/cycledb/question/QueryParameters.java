package org.cycledb.question;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.dataset.Datasets;
import org.cycledb.io.Arguments;
import org.cycledb.store.Store;
import org.cycledb.store.sql.SavedQuery;
import org.cycledb.system.Systems;
import org.jspecify.annotations.Nullable;

/** Finds the datasets that the parameters of a saved query name. */
public final class QueryParameters {
  private QueryParameters() {}

  /** The value of each parameter, with each dataset under its stored name. */
  public static Map<String, @Nullable String> resolve(
      Store store, SavedQuery query, Map<String, String> parameters) {
    Map<String, String> given = new LinkedHashMap<>(parameters);
    Map<String, @Nullable String> declared = query.parameters();
    if (declared.containsKey("dataset")) {
      if (given.containsKey("alpha")
          && !given.containsKey("dataset")
          && !declared.containsKey("alpha")) {
        double alpha =
            Arguments.decimal(Objects.requireNonNull(given.remove("alpha")), "alpha").doubleValue();
        given.put("dataset", stored(store, Systems.intermittent(alpha)));
      }
      String name = given.getOrDefault("dataset", declared.get("dataset"));
      if (name != null || store.datasets().size() == 1) {
        given.put(
            "dataset",
            stored(store, name == null ? store.datasets().get(0) : DatasetRef.named(name)));
      }
      if (query.name().equals("missing-from")) {
        given.computeIfPresent("other", (key, other) -> stored(store, DatasetRef.named(other)));
      }
    }
    return query.bind(given);
  }

  private static String stored(Store store, DatasetRef ref) {
    return Datasets.require(store, ref, Bounds.NONE).datasetName();
  }
}

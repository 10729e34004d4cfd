package org.cycledb.table.format;

import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Node;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.cycledb.support.Numbers;
import org.cycledb.table.sheet.Cells;
import org.cycledb.table.sheet.Role;

/**
 * Applies the attributes that change what an array's numbers mean, by the conventions of netCDF, or
 * refuses them.
 */
final class HdfMeaning {
  private static final Pattern NOT_APPLIED =
      Pattern.compile(
          "(?i)(?!scale_factor$|add_offset$).*(scal(e|ing)|offset|factor|bzero|gain|slope|intercept).*|_Unsigned|flag_.*|valid_.*");

  private HdfMeaning() {}

  /** The attribute that makes its numbers unknown here; empty if there is none. */
  static Optional<String> obstacle(Dataset array) {
    return array.getAttributes().keySet().stream()
        .filter(
            name ->
                NOT_APPLIED.matcher(name).matches()
                    || (array.isCompound()
                        && name.matches("scale_factor|add_offset|_FillValue|missing_value"))
                    || (name.matches("units?") && Role.isScaled("x (" + text(array, name) + ")"))
                    || (name.equals("value_type")
                        && text(array, name).matches("(datetime|timedelta).*")))
        .findFirst();
  }

  /** From a stored item to what it stands for. */
  static UnaryOperator<Object> of(Dataset array) {
    List<String> missing =
        new ArrayList<>(
            List.of(
                (text(array, "_FillValue") + " " + text(array, "missing_value"))
                    .strip()
                    .split(" +")));
    // netCDF leaves this wherever nothing was written.
    Object fill =
        array.getHdfFile().getAttribute("_NCProperties") == null || array.isVariableLength()
            ? null
            : array.getFillValue();
    missing.add(fill == null ? "" : Trees.cell(HdfItems.plain(fill)));
    missing.removeIf(String::isEmpty);
    String scale = text(array, "scale_factor");
    String offset = text(array, "add_offset");
    BigDecimal times = scale.isEmpty() ? BigDecimal.ONE : new BigDecimal(scale);
    BigDecimal plus = offset.isEmpty() ? BigDecimal.ZERO : new BigDecimal(offset);
    return item ->
        missing.contains(item.toString())
            ? Cells.unread(
                "is marked as missing, by the value " + item + ". Fill it in, or remove the row.")
            : (scale + offset).isEmpty() || !Double.isFinite(Cells.number(item.toString(), false))
                ? item
                : Numbers.format(
                    new BigDecimal(item.toString()).multiply(times).add(plus).doubleValue());
  }

  /** An attribute as a cell; empty if there is none. */
  static String text(Node node, String name) {
    Attribute attribute = node.getAttribute(name);
    return attribute == null || attribute.isEmpty()
        ? ""
        : Trees.cell(HdfItems.plain(attribute.getData()));
  }
}

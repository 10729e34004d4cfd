package org.cycledb.cycle;

import java.util.Arrays;
import java.util.List;
import org.cycledb.support.Hash;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/** One prime cycle. Immutable; made by {@link #builder}. */
public final class Cycle {
  private static final double[] EMPTY = {};
  private static final Extras NO_EXTRAS = new Extras(EMPTY, EMPTY, List.of(), EMPTY, Double.NaN);

  private final @Nullable Symbols symbols;
  private final int period;
  private final double duration;
  private final double translation;
  private final double stability;
  private final double logStability;
  private final Extras extras;

  /** What most cycles lack, kept apart so that they do not pay for it. */
  private record Extras(
      double[] moreTranslations,
      double[] observables,
      List<Multiplier> multipliers,
      double[] point,
      double residual) {}

  private Cycle(Builder from) {
    symbols = from.symbols;
    period = from.period == 0 && symbols != null ? Words.length(symbols.toString()) : from.period;
    duration = Double.isNaN(from.duration) && period > 0 ? period : from.duration;
    translation = from.translation;
    stability = from.stability;
    logStability = from.logStability;
    boolean plain =
        from.moreTranslations.length + from.observables.length + from.point.length == 0
            && from.multipliers.isEmpty()
            && Double.isNaN(from.residual);
    extras =
        plain
            ? NO_EXTRAS
            : new Extras(
                from.moreTranslations,
                from.observables,
                from.multipliers,
                from.point,
                from.residual);
  }

  /** Starts a cycle. Only its stability, or its multipliers, must be given. */
  public static Builder builder() {
    return new Builder();
  }

  /** The symbols in their least rotation; null if unknown. */
  public @Nullable Symbols symbols() {
    return symbols;
  }

  /** The number of symbols; 0 if unknown. */
  public int period() {
    return period;
  }

  /** The flow time, which for a map is the period; NaN if unknown. */
  public double duration() {
    return duration;
  }

  /** The first component of the displacement ñ; NaN if there is none. */
  public double translation() {
    return translation;
  }

  /** The components of the displacement after the first. */
  public double[] moreTranslations() {
    return copy(extras.moreTranslations);
  }

  /** Signed Λ, the product of the expanding multipliers; infinite past the range of a double. */
  public double stability() {
    return stability;
  }

  /** ln|Λ|, always finite and positive. */
  public double logStability() {
    return logStability;
  }

  /** Each of the {@link Layout}'s observables, summed or integrated over the cycle. */
  public double[] observables() {
    return copy(extras.observables);
  }

  /** The non-marginal multipliers; empty where Λ is the only one known. */
  public List<Multiplier> multipliers() {
    return extras.multipliers;
  }

  /** A point on the cycle; empty if none is stored. */
  public double[] point() {
    return copy(extras.point);
  }

  /** How far the solved orbit is from closing; NaN if unknown. */
  public double residual() {
    return extras.residual;
  }

  /** Whether the cycle has anything but symbols, period, duration, one translation and Λ. */
  @SuppressWarnings("ReferenceEquality")
  public boolean hasExtras() {
    return extras != NO_EXTRAS;
  }

  /** A 64-bit hash of every field that is the same in every release. */
  public long digest() {
    long hash = Hash.mix(symbols == null ? 0 : symbols.fingerprint(), period);
    hash = Hash.mixNumber(Hash.mixNumber(hash, duration), translation);
    hash = Hash.mixNumber(Hash.mixNumber(hash, stability), logStability);
    if (hasExtras()) {
      hash = Hash.mixAll(Hash.mixAll(hash, extras.moreTranslations), extras.observables);
      hash = Hash.mixNumber(Hash.mixAll(hash, extras.point), extras.residual);
      for (Multiplier multiplier : extras.multipliers) {
        hash = Hash.mixNumber(Hash.mixNumber(hash, multiplier.logModulus()), multiplier.phase());
      }
    }
    return hash;
  }

  /** Whether every field is the same, to the last bit. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Cycle that && Arrays.deepEquals(fields(), that.fields());
  }

  private @Nullable Object[] fields() {
    return new @Nullable Object[] {
      symbols,
      period,
      duration,
      translation,
      stability,
      logStability,
      extras.moreTranslations,
      extras.observables,
      extras.multipliers,
      extras.point,
      extras.residual
    };
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(fields());
  }

  /** Names the cycle in a message. */
  @Override
  public String toString() {
    return symbols == null
        ? "the cycle with ln|Λ| = " + Numbers.rounded(logStability, 10)
        : "the cycle " + Text.quote(Text.abbreviate(symbols.toString()));
  }

  private static double[] copy(double[] values) {
    return values.length == 0 ? EMPTY : values.clone();
  }

  /** Gathers the fields of a cycle. */
  public static final class Builder {
    private @Nullable Symbols symbols;
    private int period;
    private double duration = Double.NaN;
    private double translation = Double.NaN;
    private double stability = Double.NaN;
    private double logStability = Double.NaN;
    private double[] moreTranslations = EMPTY;
    private double[] observables = EMPTY;
    private List<Multiplier> multipliers = List.of();
    private double[] point = EMPTY;
    private double residual = Double.NaN;

    private Builder() {}

    /** Sets the symbols, which also give the period unless that is set. */
    public Builder symbols(@Nullable Symbols value) {
      symbols = value;
      return this;
    }

    /** Sets the number of symbols, which also gives the duration unless that is set. */
    public Builder period(int value) {
      period = value;
      return this;
    }

    /** Sets the flow time. */
    public Builder duration(double value) {
      duration = value;
      return this;
    }

    /** Sets the displacement, or its first component. */
    public Builder translation(double value) {
      translation = value;
      return this;
    }

    /** Sets the components of the displacement after the first. */
    public Builder moreTranslations(double... values) {
      moreTranslations = copy(values);
      return this;
    }

    /** Sets every component of the displacement, if it has any. */
    public Builder translations(double... values) {
      return values.length == 0
          ? this
          : translation(values[0]).moreTranslations(Arrays.copyOfRange(values, 1, values.length));
    }

    /** Sets signed Λ. */
    public Builder stability(double value) {
      return stability(value, Math.log(Math.abs(value)));
    }

    /** Sets signed Λ and ln|Λ| together, each to the last bit. */
    public Builder stability(double value, double log) {
      stability = value;
      logStability = log;
      return this;
    }

    /** Sets Λ by its logarithm and its sign. */
    public Builder logStability(double log, boolean negative) {
      return stability(negative ? -Math.exp(log) : Math.exp(log), log);
    }

    /** Sets the non-marginal multipliers, which also give Λ unless that is set. */
    public Builder multipliers(List<Multiplier> values) {
      multipliers = List.copyOf(values);
      return this;
    }

    /** Sets the observables, in the order of the {@link Layout}. */
    public Builder observables(double... values) {
      observables = copy(values);
      return this;
    }

    /** Sets a point on the cycle. */
    public Builder point(double... coordinates) {
      point = copy(coordinates);
      return this;
    }

    /** Sets how far the solved orbit is from closing. */
    public Builder residual(double value) {
      residual = value;
      return this;
    }

    /** Makes the cycle; an {@link InputException} if it is not unstable or takes no time. */
    public Cycle build() {
      if (Double.isNaN(logStability) && !multipliers.isEmpty()) {
        double log = 0;
        double phase = 0;
        for (Multiplier multiplier : multipliers) {
          if (multiplier.expanding()) {
            log += multiplier.logModulus();
            phase += multiplier.phase();
          }
        }
        logStability(log, Math.cos(phase) < 0);
      }
      if (!(logStability > 0 && logStability < Double.POSITIVE_INFINITY)) {
        throw new InputException(
            "the cycle is not unstable: its |Λ| is "
                + Numbers.rounded(Math.abs(stability), 10)
                + ", but must be finite and above 1. Leave it out.");
      }
      if (period < 0 || duration <= 0 || Double.isInfinite(duration)) {
        throw InputException.of(
            "the cycle's period or duration is %s, but must be positive and finite.",
            Numbers.format(period < 0 ? period : duration));
      }
      return new Cycle(this);
    }
  }

  /** The same cycle with these sums in place of its own. */
  public Cycle withObservables(double[] sums) {
    return with(symbols, sums);
  }

  /** The same with no word, as when another cycle has that. */
  public Cycle withoutSymbols() {
    return with(null, extras.observables);
  }

  private Cycle with(@Nullable Symbols word, double[] sums) {
    return builder()
        .symbols(word)
        .period(period)
        .duration(duration)
        .translation(translation)
        .stability(stability, logStability)
        .moreTranslations(extras.moreTranslations)
        .observables(sums)
        .multipliers(extras.multipliers)
        .point(extras.point)
        .residual(extras.residual)
        .build();
  }
}

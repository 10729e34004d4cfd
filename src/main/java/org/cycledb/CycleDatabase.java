package org.cycledb;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.cycledb.audit.Audit;
import org.cycledb.audit.Finding;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.OrbitGuess;
import org.cycledb.cycle.Reporter;
import org.cycledb.cycle.Shard;
import org.cycledb.dataset.Datasets;
import org.cycledb.dataset.OpenDataset;
import org.cycledb.estimation.Limits;
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.Estimate;
import org.cycledb.expansion.Expansion;
import org.cycledb.fit.Covariance;
import org.cycledb.fit.Density;
import org.cycledb.fit.Shadow;
import org.cycledb.fit.Weighed;
import org.cycledb.harvest.Harvest;
import org.cycledb.harvest.Harvester;
import org.cycledb.harvest.Importer;
import org.cycledb.harvest.Job;
import org.cycledb.harvest.Merger;
import org.cycledb.harvest.Observation;
import org.cycledb.harvest.Refinement;
import org.cycledb.harvest.Refiner;
import org.cycledb.harvest.SearchDriver;
import org.cycledb.harvest.SearchResult;
import org.cycledb.io.Arguments;
import org.cycledb.output.ResultSink;
import org.cycledb.output.Row;
import org.cycledb.question.CycleLookup;
import org.cycledb.question.DensityQuestion;
import org.cycledb.question.EstimateQuestion;
import org.cycledb.question.ExpandQuestion;
import org.cycledb.question.Exporter;
import org.cycledb.question.QueryParameters;
import org.cycledb.question.ResonanceQuestion;
import org.cycledb.question.Summaries;
import org.cycledb.question.ThermodynamicQuestion;
import org.cycledb.question.WeightQuestions;
import org.cycledb.resonance.Spectrum;
import org.cycledb.store.Maintenance;
import org.cycledb.store.Store;
import org.cycledb.store.StoreException;
import org.cycledb.store.file.DatabaseFile;
import org.cycledb.store.sql.SavedQuery;
import org.cycledb.store.sql.UserSql;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.table.ImportOptions;
import org.cycledb.thermodynamics.ThermodynamicValues;
import org.jspecify.annotations.Nullable;

/**
 * A file of prime cycles, and all that can be done with it.
 *
 * <p>Instances are immutable and safe to share among threads. Each call opens the file and closes
 * it again, so there is nothing to close. Calls that only read never create or change it, and get
 * in between the commits of one that writes. A writer waits for readers, but not for another
 * writer.
 *
 * <p>A fault that the caller can mend is an {@link InputException}. A database that is in use or
 * damaged gives a {@link StoreException}.
 */
public final class CycleDatabase {
  /** Where the command line keeps its database unless told otherwise. */
  public static final Path DEFAULT_PATH = Path.of("db", "cycles");

  private final Datasets datasets;
  private final Job job;

  private CycleDatabase(Datasets datasets, Job job) {
    this.datasets = datasets;
    this.job = job;
  }

  /**
   * The database at this path, with or without {@code .mv.db}. It uses all cores and drops notes.
   */
  public static CycleDatabase at(Path path) {
    return new CycleDatabase(
        new Datasets(DatabaseFile.at(path), Reporter.SILENT),
        new Job(Runtime.getRuntime().availableProcessors(), false, Shard.WHOLE));
  }

  /** The same database, with notes and progress sent here. */
  public CycleDatabase withReporter(Reporter reporter) {
    return new CycleDatabase(new Datasets(datasets.file(), reporter), job);
  }

  /** The same database, finding cycles on this many threads. No result depends on the number. */
  public CycleDatabase withThreads(int threads) {
    return new CycleDatabase(
        datasets, new Job(Arguments.threads(threads), job.allowHuge(), job.shard()));
  }

  /** The same database, with or without leave to harvest more than 2e8 cycles. */
  public CycleDatabase withHugeHarvests(boolean allowed) {
    return new CycleDatabase(datasets, new Job(job.threads(), allowed, job.shard()));
  }

  /**
   * The same database, in which a harvest or a search does one of several even shares of its work,
   * counted from 1. Give each share a database of its own, and {@link #merge} them.
   */
  public CycleDatabase withShard(int index, int count) {
    return new CycleDatabase(
        datasets, new Job(job.threads(), job.allowHuge(), Shard.of(index, count)));
  }

  /**
   * Adds every dataset of these databases and exports, with one result for each dataset. Merging a
   * part twice changes nothing. A harvest in shards earns its coverage once all of them are there.
   */
  public List<Harvest> merge(List<Path> parts) {
    return new Merger(datasets, job.threads()).merge(parts);
  }

  /** The shards that a dataset still lacks; empty if it is whole. */
  public List<Integer> missingShards(DatasetRef dataset) {
    return datasets.ask(dataset, OpenDataset::shards).missing();
  }

  /** Finds and stores the prime cycles within the bounds that are not stored yet. */
  public Harvest harvest(DatasetRef system, Bounds bounds) {
    return harvestAll(List.of(system), List.of(bounds)).get(0).get(0);
  }

  /** Harvests each system under each of the bounds, having judged them all first. */
  public List<List<Harvest>> harvestAll(List<? extends DatasetRef> systems, List<Bounds> bounds) {
    return new Harvester(datasets.restarted(job.shard()), job).harvest(systems, bounds);
  }

  /**
   * Refuses harvests that are too large together.
   *
   * @param sweep whether to pass over the systems that cannot be harvested to these bounds
   */
  public CycleDatabase judgeHarvests(
      List<? extends DatasetRef> systems, List<Bounds> bounds, boolean sweep) {
    if (!bounds.isEmpty()) {
      new Harvester(datasets.restarted(job.shard()), job).judge(systems, bounds, sweep);
    }
    return this;
  }

  /**
   * Looks for the cycles of a flow, or of a map in any dimension, and stores the new ones as it
   * goes. A search that is cut short keeps what it has saved.
   */
  public SearchResult search(DatasetRef system, SearchOptions options) {
    return SearchDriver.plan(datasets.restarted(job.shard()), system, options.goal(job.shard()))
        .search(job.threads(), options.timeLimit, options.from);
  }

  /** Whether it does all of a job, and not one shard. */
  public boolean isWhole() {
    return job.shard().equals(Shard.WHOLE);
  }

  /** Refuses a search that could not start, and does nothing else. */
  public CycleDatabase judgeSearch(DatasetRef system, SearchOptions options) {
    SearchDriver.plan(datasets.restarted(job.shard()), system, options.goal(job.shard()));
    return this;
  }

  /** The zeta function's expansion at one cutoff, from stored cycles. */
  public Expansion expand(DatasetRef dataset, Bounds cutoff) {
    return expand(dataset, List.of(cutoff), ExpandOptions.defaults()).get(0);
  }

  /** An expansion at each cutoff. Many stability cutoffs cost little more than one. */
  public List<Expansion> expand(DatasetRef dataset, List<Bounds> cutoffs, ExpandOptions options) {
    return expandAll(List.of(dataset), cutoffs, options).get(0);
  }

  /** For each dataset, an expansion at each cutoff. */
  public List<List<Expansion>> expandAll(
      List<? extends DatasetRef> chosen, List<Bounds> cutoffs, ExpandOptions options) {
    ExpandQuestion question = options.question(cutoffs);
    if (options.harvest) {
      findMissing(chosen, cutoffs, options.averages, options.where);
    }
    return chosen.stream().map(dataset -> question.ask(datasets, dataset, job.threads())).toList();
  }

  /**
   * Sends the pseudo-cycles of an expansion, in order of stability. One plus the sum of their
   * weights is its {@link Expansion#zeta}. A cycle with no symbols is named # and its rank, as
   * {@link #show(DatasetRef, int)} counts.
   */
  public void terms(DatasetRef dataset, Bounds cutoff, ExpandOptions options, ResultSink sink) {
    ExpandQuestion question = options.question(List.of(cutoff));
    question.checkTerms();
    if (options.harvest) {
      findMissing(List.of(dataset), List.of(cutoff), List.of(), options.where);
    }
    question.terms(datasets, dataset, sink);
  }

  /**
   * Stores the sums of some observables over every cycle: all of them, or on any fault none. Cycles
   * that are added later get them too.
   *
   * @param observables each NAME=FORMULA, or a name from the system's file; with none, all that the
   *     file names
   * @return the names of those observables
   */
  public List<String> observe(DatasetRef dataset, List<String> observables) {
    return new Observation(datasets, job.threads()).add(dataset, observables);
  }

  /** Removes the stored sums with these names. */
  public void removeObservables(DatasetRef dataset, List<String> names) {
    new Observation(datasets, job.threads()).remove(dataset, names);
  }

  /**
   * The formula of each observable that a dataset stores, by name. It is empty for one that came
   * with the cycles.
   */
  public Map<String, String> observables(DatasetRef dataset) {
    return datasets.ask(dataset, OpenDataset::formulas);
  }

  /**
   * The true averages with error bars, for any dataset: one result for each cutoff, or just one.
   */
  public List<Limits> limits(DatasetRef dataset, EstimateOptions options) {
    return prepare(dataset, options).ask(datasets, dataset, job.threads());
  }

  /**
   * The pressure P(q) at each q, with the entropies, the dimensions and the multifractal spectrum.
   * The options choose the cycles; with several cutoffs, the results of each follow those of the
   * last.
   */
  public List<ThermodynamicValues> pressure(
      DatasetRef dataset, List<Double> q, EstimateOptions options) {
    ThermodynamicQuestion.check("q", q);
    return thermodynamics(dataset, options).pressure(q);
  }

  /**
   * The cumulants, for each unit of time and up to an order, of each of the options' averages; with
   * none, of each component of the translation.
   */
  public List<ThermodynamicValues> cumulants(
      DatasetRef dataset, int order, EstimateOptions options) {
    ThermodynamicQuestion.check(order);
    return thermodynamics(dataset, options).cumulants(order);
  }

  /** The generating function of the same sums at each β, with its slope and the rate function. */
  public List<ThermodynamicValues> largeDeviations(
      DatasetRef dataset, List<Double> beta, EstimateOptions options) {
    ThermodynamicQuestion.check("beta", beta);
    return thermodynamics(dataset, options).deviations(beta);
  }

  /** Fits weights to a simulated trajectory, and stores them for SQL and for later means. */
  public Weighed weigh(DatasetRef dataset) {
    return weigh(dataset, null, null);
  }

  /**
   * The same with choices.
   *
   * @param keep the most cycles that get a weight, of which none is then negative; null for all
   * @param trajectory a time series with columns that are named as the dataset's observables; null
   *     to simulate one
   */
  public Weighed weigh(DatasetRef dataset, @Nullable Integer keep, @Nullable Path trajectory) {
    return new WeightQuestions(datasets, dataset, job.threads()).weigh(keep, trajectory);
  }

  /** The density of an observable, a formula or NAME=FORMULA, in so many equal bins. */
  public List<Density> density(
      DatasetRef dataset, String observable, int bins, EstimateOptions options) {
    DensityQuestion.check(bins);
    return new DensityQuestion(
            prepare(dataset, options.method(null).dimension(false)), observable, bins)
        .ask(datasets, dataset, job.threads());
  }

  /**
   * Its covariance with itself at each of some lags, from weights for the cycles within some
   * bounds.
   */
  public List<Covariance> correlate(
      DatasetRef dataset, String observable, List<Double> lags, Bounds bounds) {
    WeightQuestions.check(lags);
    return new WeightQuestions(datasets, dataset, job.threads())
        .correlate(observable, lags, bounds);
  }

  /**
   * Which cycle a trajectory follows when, over a time or a number of steps; if that is null, over
   * 200 turns or steps.
   */
  public List<Shadow> shadow(DatasetRef dataset, @Nullable Double time, long seed, Bounds bounds) {
    return new WeightQuestions(datasets, dataset, job.threads()).shadow(time, seed, bounds);
  }

  private ThermodynamicQuestion thermodynamics(DatasetRef dataset, EstimateOptions options) {
    EstimateQuestion estimate = prepare(dataset, options.method(null).dimension(false).fit(false));
    return new ThermodynamicQuestion(estimate, datasets, dataset, job.threads());
  }

  /** Finds any cycles that the options ask for. */
  private EstimateQuestion prepare(DatasetRef dataset, EstimateOptions options) {
    EstimateQuestion question = options.question();
    question.check(dataset);
    if (options.harvest) {
      findMissing(
          List.of(dataset),
          options.cutoffs.isEmpty() ? List.of(Bounds.NONE) : options.cutoffs,
          options.averages,
          null);
    }
    return question;
  }

  /** Harvests what some questions lack, or searches where the system cannot be harvested. */
  public void findMissing(
      List<? extends DatasetRef> chosen,
      List<Bounds> cutoffs,
      List<String> averages,
      @Nullable String where) {
    new Harvester(datasets, job).prepare(chosen, cutoffs, averages, where);
  }

  /** The best D and Lyapunov exponent alone, from {@link #limits} with its defaults. */
  public Estimate estimate(DatasetRef dataset) {
    return limits(dataset, EstimateOptions.defaults()).get(0).toEstimate();
  }

  /** The complex zeros of the determinant or the zeta function, each with its error. */
  public Spectrum resonances(DatasetRef dataset, ResonanceOptions options) {
    ResonanceQuestion question = options.question();
    question.check(dataset);
    if (options.harvest) {
      findMissing(List.of(dataset), List.of(options.cutoff), List.of(), options.where);
    }
    return question.ask(datasets, dataset, job.threads());
  }

  /** What is stored, oldest first. */
  public List<Dataset> datasets() {
    return datasets.read(Store::datasets);
  }

  /** What {@code datasets} prints for these datasets or, with none, for all. */
  public List<Row> summaries(List<? extends DatasetRef> chosen) {
    return Summaries.of(datasets, chosen, job.threads());
  }

  /**
   * The name of each stored dataset without the parameters that have their defaults, by its full
   * name.
   */
  public Map<String, String> shortNames() {
    return datasets.file().exists() ? datasets.read(Datasets::shortNames) : Map.of();
  }

  /** What is wrong with every result from a dataset, such as that its system has a stable cycle. */
  public Set<Caveat> caveats(DatasetRef dataset) {
    return new Datasets(datasets.file(), Reporter.SILENT).ask(dataset, OpenDataset::caveats);
  }

  /**
   * One stored dataset. Here and elsewhere, a name may leave out the parameters that have their
   * defaults.
   */
  public Dataset dataset(DatasetRef dataset) {
    return datasets.ask(dataset, OpenDataset::dataset);
  }

  /**
   * Visits the stored cycles within the bounds, whether or not they are complete. The action must
   * not write to this database.
   */
  public void forEachCycle(DatasetRef dataset, Bounds bounds, Consumer<Cycle> action) {
    try (OpenDataset open = datasets.open(dataset, bounds)) {
      open.cycles().forEach(bounds, action);
    }
  }

  /**
   * The cycle with these symbols, in any rotation and with runs written as {@code 0^6+} if you
   * like, and its points.
   */
  public Orbit show(DatasetRef dataset, String symbols) {
    return datasets.ask(dataset, open -> CycleLookup.bySymbols(open, symbols));
  }

  /** The cycle at this place, from 1, in order of stability, and its points. */
  public Orbit show(DatasetRef dataset, int rank) {
    return datasets.ask(dataset, open -> CycleLookup.byRank(open, rank));
  }

  /**
   * A cycle of a dataset at this many even times: a row for each, with {@code time} and then the
   * variables.
   */
  public List<Row> samples(DatasetRef dataset, Cycle cycle, int count) {
    return datasets.ask(dataset, open -> CycleLookup.samples(open, cycle, count));
  }

  /** Streams the rows of one read-only query. */
  public void sql(String query, ResultSink sink) {
    datasets.read(store -> UserSql.query(store, query, Map.of(), sink));
  }

  /**
   * Streams the rows of a saved query, or of the query in a {@code .sql} file.
   *
   * <p>A parameter {@code dataset} may be given as {@code alpha}, or left out if only one dataset
   * is stored.
   */
  public void query(String nameOrFile, Map<String, String> parameters, ResultSink sink) {
    SavedQuery query = SavedQuery.find(nameOrFile);
    datasets.read(
        store ->
            UserSql.query(
                store, query.sql(), QueryParameters.resolve(store, query, parameters), sink));
  }

  /**
   * Stores the cycles of a table or an export that the dataset lacks: all of them, or on any fault
   * none.
   *
   * @param dataset the name to store them under; null for an export's own
   */
  public Harvest importFile(Path file, @Nullable String dataset, ImportOptions options) {
    return new Importer(datasets, file, options, job.threads()).store(dataset);
  }

  /**
   * Checks a file as {@link #importFile} would, stores nothing, and tells how each column is read.
   */
  public void previewImport(
      Path file, @Nullable String dataset, ImportOptions options, ResultSink sink) {
    new Importer(datasets, file, options, job.threads()).preview(dataset).print(sink);
  }

  /**
   * Writes the cycles within the bounds, with the coverage that they have, and returns how many
   * there are.
   *
   * @param where an SQL condition that they must also meet, or null
   */
  public long export(DatasetRef dataset, Bounds bounds, @Nullable String where, Path file) {
    return new Exporter(bounds, where).export(datasets, dataset, file);
  }

  /**
   * Audits a dataset, and the schema as {@link #checkSchema} does.
   *
   * @param thorough whether to find every cycle again even if there are more than 200,000
   */
  public List<Finding> check(DatasetRef dataset, boolean thorough) {
    try (OpenDataset open = datasets.open(dataset)) {
      return Stream.concat(
              Audit.schema(open.store()).stream(),
              new Audit(open).check(thorough, job.threads()).stream())
          .toList();
    }
  }

  /** Has Flyway validate the history of migrations, and returns the damage if there is any. */
  public Optional<Finding> checkSchema() {
    return datasets.read(Audit::schema);
  }

  /**
   * Makes a dataset's derived blocks again from its rows, and returns it.
   *
   * <p>If rows were changed from outside, the coverage is withdrawn. An imported table keeps such
   * rows. A system's dataset loses them, with the rest of their block, for the next harvest to find
   * again.
   */
  public Dataset rebuild(DatasetRef dataset) {
    salvage();
    return datasets.change(dataset, open -> new Audit(open).rebuild(job.threads()));
  }

  /**
   * If the file was cut short, replaces it by all that is whole in it, and keeps the damaged one
   * under another name. Notes say what was lost. {@link #rebuild} does this first.
   */
  public void salvage() {
    datasets.salvage();
  }

  /** Removes a dataset, gives its space back, and returns what it was. */
  public Dataset drop(DatasetRef dataset) {
    // By name alone, so that a dataset can be dropped with a system file that has since been
    // edited.
    return datasets.change(
        DatasetRef.named(dataset.datasetName()),
        open -> Maintenance.drop(open.store(), open.dataset()));
  }

  /**
   * Shrinks the file to what it holds, and returns how many bytes that gave back. The disk must
   * have room for the smaller copy.
   */
  public long compact() {
    datasets.file().requireUsable(true);
    File file = datasets.file().path().toFile();
    long before = file.length();
    datasets.write(Store::compact);
    return before - file.length();
  }

  /** The cycle whose {@code id} in the view {@code cycle_details} is this, with its points. */
  public Orbit showId(DatasetRef dataset, long id) {
    return datasets.ask(dataset, open -> CycleLookup.byId(open, id));
  }

  /** Solves each guess for the cycle near it, and stores those that are new. */
  public List<Refinement> refine(DatasetRef system, List<OrbitGuess> guesses) {
    return new Refiner(datasets, system, job.threads()).refine(guesses);
  }

  /** The same for the rows of any table that can be imported, which needs no stabilities. */
  public List<Refinement> refine(DatasetRef system, Path file, ImportOptions options) {
    return new Refiner(datasets, system, job.threads()).refine(file, options);
  }

  /** A system with whatever was chosen for it when its dataset was begun, if there is one. */
  public DynamicalSystem asStored(DynamicalSystem system) {
    return datasets
        .find(system.datasetName())
        .map(stored -> system.asStored(stored.identity()))
        .orElse(system);
  }
}

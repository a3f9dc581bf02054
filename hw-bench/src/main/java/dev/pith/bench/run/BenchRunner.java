package dev.pith.bench.run;

import dev.pith.bench.board.Conditions;
import dev.pith.bench.board.Machine;
import dev.pith.bench.data.Recording;
import dev.pith.bench.result.Estimate;
import dev.pith.bench.result.Names;
import dev.pith.bench.result.Results;
import dev.pith.bench.result.SpeedRatio;
import dev.pith.bench.suite.ForkSchedule;
import dev.pith.bench.suite.Task;
import dev.pith.io.cli.Cli;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Carries out a plan, and notes the state of the machine before and after. */
public final class BenchRunner {
    private static final Path ROOT = Path.of("/");

    /** Enough idle turns for JMH to have loaded all of its own classes. */
    private static final int IDLE_WARM_UP_TURNS = 20;

    private static final double MIN_CPU_SHARE = 0.9;

    private final BenchPlan plan;
    private final StageProgress progress;
    private final Turns samples = new Turns();
    private final Map<String, Estimate> ratioDetails = new LinkedHashMap<>();

    public BenchRunner(BenchPlan plan, PrintWriter progressOut, boolean terminal) {
        this.plan = plan;
        this.progress = new StageProgress(progressOut, terminal, plan.stages().size());
    }

    /**
     * Runs every stage.
     *
     * @param command how the user started the run
     * @param notes what is already known to limit it
     */
    public Results run(String command, boolean simulated, List<String> notes) throws IOException {
        Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        Conditions before = Conditions.read(ROOT);
        List<String> leftOut = measureWhatFits();
        Conditions after = Conditions.read(ROOT);

        List<String> warnings = new ArrayList<>();
        before.warningUntil(after).ifPresent(warnings::add);
        if (samples.cpuShare() < MIN_CPU_SHARE) {
            warnings.add("The machine was busy: the benchmarks had only " + Math.round(100 * samples.cpuShare())
                    + "% of a core. Speeds are counted in CPU time, but other work also takes the caches. Stop it, and"
                    + " run again.");
        }
        if (samples.unsettledForks() > 0) {
            warnings.add("In " + samples.unsettledForks() + " of the JVMs the compiler was still at work when timing"
                    + " began, so Java code may seem slower than it is. Run without --quick, on an idle machine.");
        }
        if (!leftOut.isEmpty()) {
            warnings.add("There was no time for: " + String.join("; ", leftOut) + ". Run without --quick for these.");
        }
        warnings.addAll(notes);
        Results.Setting setting = new Results.Setting(
                Cli.version(),
                command,
                started.toString(),
                progress.seconds(),
                Machine.detect(ROOT),
                before,
                after,
                userJvmOptions(),
                Jvm.HUFFMAN_AGENT.options(),
                simulated,
                plan.data().stream().map(BenchRunner::describe).toList());
        return new Results(
                Results.FORMAT_VERSION,
                ratios(""),
                ratios(Names.AGENT_JVM),
                setting,
                warnings,
                plan.peers().skipped(),
                ratioDetails,
                samples.measurements());
    }

    /**
     * Returns the titles of the stages left out. A fork is taken to need as long as the last one that began with the same
     * task, or else as the longest so far.
     */
    private List<String> measureWhatFits() throws IOException {
        List<String> leftOut = new ArrayList<>();
        Map<Task, Long> forkMillis = new HashMap<>();
        for (Stage stage : plan.stages()) {
            Task first = stage.cells().get(0).task();
            int forks = stage.sampling().forks();
            long longest = forkMillis.values().stream().reduce(0L, Math::max);
            long startMillis = uptimeMillis();
            long endMillis = startMillis + forks * forkMillis.getOrDefault(first, longest);
            if (forkMillis.isEmpty() || endMillis <= plan.effort().limit().toMillis()) {
                measure(stage);
                forkMillis.put(first, (uptimeMillis() - startMillis) / forks);
            } else {
                leftOut.add(stage.title());
            }
        }
        return leftOut;
    }

    private static long uptimeMillis() {
        return ManagementFactory.getRuntimeMXBean().getUptime();
    }

    private void measure(Stage stage) throws IOException {
        ForkSchedule schedule =
                new ForkSchedule(stage.cells(), plan.effort().maxWarmUp().toMillis());
        int turns = stage.sampling().rounds() * schedule.turnsPerRound();
        ChainedOptionsBuilder options = Forks.options("inTurns", stage.jvm())
                .forks(stage.sampling().forks())
                .warmupIterations(IDLE_WARM_UP_TURNS)
                .warmupTime(TimeValue.milliseconds(1))
                .measurementIterations(turns)
                .measurementTime(TimeValue.milliseconds(stage.sampling().turnMillis()))
                .addProfiler(GCProfiler.class);
        progress.begin(stage.title(), stage.sampling().forks() * turns);
        try {
            for (RunResult result : Forks.run(schedule, options, progress)) {
                for (BenchmarkResult fork : result.getBenchmarkResults()) {
                    samples.add(
                            schedule,
                            fork.getIterationResults().stream().map(Turn::of).toList());
                }
            }
        } finally {
            progress.end();
        }
    }

    private Map<String, Double> ratios(String prefix) {
        Map<String, Double> ratios = new LinkedHashMap<>();
        for (SpeedRatio pair : SpeedRatio.values()) {
            samples.ratio(prefix + pair.ours(), prefix + pair.peer()).ifPresent(ratio -> {
                ratios.put(pair.id(), ratio.value());
                ratioDetails.put(prefix + pair.id(), ratio);
            });
        }
        return ratios;
    }

    /** Without other people's system properties, which may hold passwords and have no bearing on speed. */
    private static List<String> userJvmOptions() {
        return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> !option.startsWith("-D")
                        || option.startsWith("-Dpith.huffman.")
                        || option.startsWith("-Dpith.lattice."))
                .toList();
    }

    private static Results.Source describe(Recording recording) {
        return new Results.Source(recording.name(), recording.rows(), recording.channels(), recording.rowsPerSecond());
    }
}

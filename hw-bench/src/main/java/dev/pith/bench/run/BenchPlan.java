package dev.pith.bench.run;

import static dev.pith.bench.codec.Contender.ARITHMETIC;
import static dev.pith.bench.codec.Contender.DELTA_ZSTD;
import static dev.pith.bench.codec.Contender.GORILLA;
import static dev.pith.bench.codec.Contender.HUFFMAN;
import static dev.pith.bench.result.Names.LARGE_FRAME;

import dev.pith.bench.codec.Contender;
import dev.pith.bench.data.Corpus;
import dev.pith.bench.data.Recording;
import dev.pith.bench.data.SimulatedSignals;
import dev.pith.bench.result.Names;
import dev.pith.bench.result.Names.Shape;
import dev.pith.bench.result.Names.Way;
import dev.pith.bench.result.SpeedRatio;
import dev.pith.bench.result.Variant;
import dev.pith.bench.run.Effort.Sampling;
import dev.pith.bench.suite.ForkSchedule.Cell;
import dev.pith.bench.suite.FrameSuite;
import dev.pith.bench.suite.LoopSuite;
import dev.pith.bench.suite.LoopSuite.Loop;
import dev.pith.bench.suite.SpoolSuite;
import dev.pith.bench.suite.Task;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Decides what is measured, and which measurements share a fork. Those that form a ratio always do. */
public final class BenchPlan {

    private static final int SCALING_ROWS = 20_000;
    private static final int FRAMES_PER_APPEND = 500;

    /** Enough for ten frames of 60 rows, so that a key frame does not stand for the whole. */
    private static final int MIN_ROWS = 600;

    /** In one frame of each recording together. A coder's working memory is about that of so many more columns. */
    private static final long MAX_VARIANT_VALUES = 250_000;

    private static final long SCRATCH_COLUMNS = 4;

    private final List<Recording> data;
    private final Effort effort;
    private final Peers peers;
    private final List<Stage> stages = new ArrayList<>();

    private BenchPlan(List<Recording> data, Effort effort) throws IOException {
        this.data = data;
        this.effort = effort;
        this.peers = Peers.probe();
    }

    /** The five ratios, under the default JVM options alone. */
    public static BenchPlan ratios(List<Recording> data, Effort effort) throws IOException {
        BenchPlan plan = new BenchPlan(data, effort);
        plan.addRatios();
        return plan;
    }

    /**
     * Every suite, with what matters most first.
     *
     * @param spoolFolder an empty folder on the disk whose spool is measured
     */
    public static BenchPlan everything(List<Recording> data, Effort effort, Path spoolFolder) throws IOException {
        BenchPlan plan = ratios(data, effort);
        Stage tables = plan.stages.get(0);
        Stage huffman = plan.stages.get(1);
        Stage arithmetic = plan.stages.get(2);
        plan.stages.add(plan.onAgentJvm(huffman, Jvm.HUFFMAN_AGENT));
        plan.addGroup("other frames and peers", plan.otherFrames());
        List<Stage> rest = new ArrayList<>(List.of(plan.innerLoops(), plan.scaling(), plan.spool(spoolFolder)));
        Arrays.stream(Variant.values())
                .forEach(variant -> rest.add(plan.choices(variant, effort.loops(), Jvm.INHERITED)));
        plan.addGroup("inner loops, scaling, the spool and variants", rest);
        plan.stages.add(plan.onAgentJvm(arithmetic, Jvm.AGENT));
        plan.stages.add(plan.onAgentJvm(tables, Jvm.HUFFMAN_AGENT));
        return plan;
    }

    /** The choices of each variant. Those of an encoder are for the agent, and so run under its options. */
    public static BenchPlan tuning(List<Recording> data, Effort effort) throws IOException {
        BenchPlan plan = new BenchPlan(data, effort);
        for (Variant variant : Variant.values()) {
            plan.stages.add(plan.choices(
                    variant, effort.ratios(), variant.way == Way.ENCODE ? Jvm.HUFFMAN_AGENT : Jvm.INHERITED));
        }
        return plan;
    }

    /** Drops the measurements whose names the test does not accept. */
    public BenchPlan only(Predicate<String> names) {
        stages.replaceAll(stage -> stage.keeping(names));
        stages.removeIf(stage -> stage.cells().isEmpty());
        if (stages.isEmpty()) {
            throw new UserException("--only matches no measurement. 'pith bench --list' prints their names.");
        }
        return this;
    }

    public List<String> names() {
        return stages.stream()
                .flatMap(stage -> stage.cells().stream())
                .map(Cell::name)
                .distinct()
                .toList();
    }

    List<Stage> stages() {
        return stages;
    }

    List<Recording> data() {
        return data;
    }

    Effort effort() {
        return effort;
    }

    Peers peers() {
        return peers;
    }

    private void addRatios() {
        Sampling sampling = effort.ratios();
        Map<String, Task> decoders = loops(EnumSet.of(Loop.HUFFMAN, Loop.AIRCOMPRESSOR), Way.DECODE);
        stages.add(stage("Huffman table decoders", decoders, data, sampling));
        stages.add(stage("huffman and zstd", frames(EnumSet.of(HUFFMAN, DELTA_ZSTD), LARGE_FRAME), data, sampling));
        stages.add(
                stage("arithmetic and Gorilla", frames(EnumSet.of(ARITHMETIC, GORILLA), LARGE_FRAME), data, sampling));
    }

    /** Adds stages of one sampling, as a single stage if the effort asks for that. */
    private void addGroup(String title, List<Stage> group) {
        if (effort.sharesForks()) {
            List<Cell> cells =
                    group.stream().flatMap(stage -> stage.cells().stream()).toList();
            stages.add(new Stage(title, cells, group.get(0).sampling(), Jvm.INHERITED));
        } else {
            stages.addAll(group);
        }
    }

    private Stage onAgentJvm(Stage stage, Jvm jvm) {
        List<Cell> cells = stage.keeping(BenchPlan::formsRatio).cells().stream()
                .map(cell -> new Cell(Names.AGENT_JVM + cell.name(), cell.task(), cell.recording()))
                .toList();
        Sampling usual = stage.sampling();
        Sampling sampling = new Sampling(effort.sharesForks() ? 1 : usual.forks(), usual.rounds(), usual.turnMillis());
        return new Stage(stage.title() + ", with the agent's JVM options", cells, sampling, jvm);
    }

    private List<Stage> otherFrames() {
        List<Stage> group = new ArrayList<>();
        for (int rows : Names.FRAME_SIZES) {
            if (rows == LARGE_FRAME) {
                Set<Contender> others = EnumSet.complementOf(EnumSet.of(HUFFMAN, DELTA_ZSTD, ARITHMETIC, GORILLA));
                group.add(stage("the other peers", frames(others, rows), data, effort.frames()));
            } else {
                group.add(stage(
                        "frames of " + rows + (rows == 1 ? " row" : " rows"),
                        frames(EnumSet.allOf(Contender.class), rows),
                        Corpus.cut(data, effort.maxSmallFrameValues(), MIN_ROWS),
                        effort.frames()));
            }
        }
        Map<String, Task> fresh = new LinkedHashMap<>();
        Stream.of(HUFFMAN, DELTA_ZSTD, ARITHMETIC, GORILLA)
                .filter(peers::canRun)
                .forEach(coder -> fresh.put(Names.fresh(coder), new FrameSuite.EncodeFresh(coder, LARGE_FRAME)));
        List<Recording> starts =
                data.stream().map(whole -> whole.head(Names.FIRST_ROWS)).toList();
        group.add(stage("fresh encoders", fresh, starts, effort.frames()));
        return group;
    }

    private Stage innerLoops() {
        Map<String, Task> tasks = loops(EnumSet.range(Loop.BITS, Loop.RANGE_ADAPTIVE), Way.values());
        tasks.putAll(loops(EnumSet.of(Loop.HUFFMAN), Way.ENCODE));
        tasks.putAll(loops(EnumSet.of(Loop.HUFFMAN_WITH_TABLE, Loop.AIRCOMPRESSOR_WITH_TABLE), Way.DECODE));
        tasks.put(Names.LOOPS + "huffman.build_code", LoopSuite.Build.ENCODER);
        tasks.put(Names.LOOPS + "huffman.build_table", LoopSuite.Build.DECODER);
        return stage("inner loops", tasks, data, effort.loops());
    }

    private Stage choices(Variant variant, Sampling sampling, Jvm jvm) {
        Map<String, Task> tasks = new LinkedHashMap<>();
        tasks.put(variant.nameOf(Variant.DEFAULT), frame(variant.coder, variant.way, variant.rows));
        for (String choice : variant.choices()) {
            tasks.put(
                    variant.nameOf(choice),
                    new FrameSuite.WithProperty(
                            variant.coder, variant.rows, variant.way == Way.ENCODE, variant.property, choice));
        }
        String title = "choices of " + Names.id(variant);
        return new Stage(title, stage(title, tasks, someFor(variant), sampling).cells(), sampling, jvm);
    }

    /** Each choice keeps coders of its own for each recording, so only some fit. Those that fill a frame come first. */
    private List<Recording> someFor(Variant variant) {
        List<Recording> all = new ArrayList<>(data);
        all.sort(Comparator.comparing(recording -> recording.rows() < variant.rows));
        List<Recording> some = new ArrayList<>();
        long values = 0;
        for (Recording recording : all) {
            long inFrame = (recording.channels() + SCRATCH_COLUMNS) * Math.min(recording.rows(), variant.rows);
            if (some.isEmpty() || values + inFrame <= MAX_VARIANT_VALUES) {
                some.add(recording);
                values += inFrame;
            }
        }
        return some;
    }

    private Stage scaling() {
        List<Cell> cells = new ArrayList<>();
        for (Shape shape : Shape.values()) {
            Recording signal = SimulatedSignals.weather(shape.channels(), SCALING_ROWS, 1);
            for (Contender coder : List.of(ARITHMETIC, HUFFMAN)) {
                for (Way way : Way.values()) {
                    cells.add(new Cell(Names.scaling(coder, way, shape), frame(coder, way, shape.rows()), signal));
                }
            }
        }
        return new Stage("longer and wider frames", cells, effort.loops(), Jvm.INHERITED);
    }

    private Stage spool(Path folder) {
        Map<String, Task> tasks = new LinkedHashMap<>();
        tasks.put(Names.SPOOL + "append", new SpoolSuite.Flush(folder.toString(), FRAMES_PER_APPEND));
        tasks.put(Names.SPOOL + "sync", new SpoolSuite.Flush(folder.toString(), 1));
        return stage("the spool", tasks, List.of(SimulatedSignals.weather(4, SCALING_ROWS, 1)), effort.loops());
    }

    private static Stage stage(String title, Map<String, Task> tasks, List<Recording> recordings, Sampling sampling) {
        List<Cell> cells = new ArrayList<>();
        for (Recording recording : recordings) {
            tasks.forEach((name, task) -> cells.add(new Cell(name, task, recording)));
        }
        return new Stage(title, cells, sampling, Jvm.INHERITED);
    }

    private Map<String, Task> frames(Set<Contender> contenders, int rows) {
        Map<String, Task> tasks = new LinkedHashMap<>();
        for (Way way : Way.values()) {
            contenders.stream()
                    .filter(peers::canRun)
                    .forEach(contender -> tasks.put(Names.frame(contender, way, rows), frame(contender, way, rows)));
        }
        return tasks;
    }

    private Map<String, Task> loops(Set<Loop> loops, Way... ways) {
        Map<String, Task> tasks = new LinkedHashMap<>();
        for (Loop loop : loops.stream().filter(peers::canRun).toList()) {
            for (Way way : ways) {
                Task task = way == Way.ENCODE ? new LoopSuite.Encode(loop) : new LoopSuite.Decode(loop);
                tasks.put(Names.loop(Names.id(loop), way), task);
            }
        }
        return tasks;
    }

    private static Task frame(Contender contender, Way way, int rows) {
        return way == Way.ENCODE ? new FrameSuite.Encode(contender, rows) : new FrameSuite.Decode(contender, rows);
    }

    private static boolean formsRatio(String name) {
        return Arrays.stream(SpeedRatio.values())
                .anyMatch(pair -> pair.ours().equals(name) || pair.peer().equals(name));
    }
}

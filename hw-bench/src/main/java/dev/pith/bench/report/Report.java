package dev.pith.bench.report;

import dev.pith.bench.codec.Contender;
import dev.pith.bench.result.Goal;
import dev.pith.bench.result.Measurement;
import dev.pith.bench.result.Names;
import dev.pith.bench.result.Names.Shape;
import dev.pith.bench.result.Names.Way;
import dev.pith.bench.result.Results;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A run in Markdown. Whatever the run did not measure is left out. */
public final class Report {
    private final Results results;
    private final String advice;

    /** The advice is for the given rows a second, or else for each recording's own rate. */
    public Report(Results results, OptionalDouble rate) {
        this.results = results;
        this.advice = new Advice(results, rate).markdown();
    }

    /** The whole report, which shows the chart from the named file beside it. */
    public String markdown(Optional<String> chartFile) {
        StringBuilder text = new StringBuilder("# Pith benchmarks\n\n" + setting() + warnings());
        section(text, "Against the fastest peers", "Our speed over the peer's, at 1,000 rows a frame.", ratios());
        chartFile.ifPresent(file -> text.append("\n## Size against speed\n\n![Size against speed](")
                .append(URLEncoder.encode(file, StandardCharsets.UTF_8).replace("+", "%20"))
                .append(")\n"));
        for (int rows : Names.FRAME_SIZES) {
            section(text, "Frames of " + Text.whole(rows) + (rows == 1 ? " row" : " rows"), "", frames(rows));
        }
        section(text, "Ten times the rows or channels", "Nanoseconds a value, on a simulated signal.", scaling());
        section(text, "Inner loops", "On the data's residual symbols, in blocks of 1,000.", listed(Names.LOOPS));
        section(text, "Width of the Huffman table", "Decoding frames of 1,000 rows.", listed(Names.TABLE_WIDTHS));
        section(
                text,
                "Spool",
                "Frames of 10 rows and 4 channels, on the disk that holds this report. Sync has one frame for each\nsync, and append has 500.",
                listed(Names.SPOOL));
        section(text, "File by file", "The ratios in the order above.", files());
        return text + adviceSection();
    }

    /** What a terminal shows at the end: the ratios and the advice, or all there is of a run that was only a part. */
    public String summary() {
        String figures = results.ratios().isEmpty()
                ? listed("").toString()
                : ratios() + (advice.isEmpty() ? "\n" + frames(Names.LARGE_FRAME) + "\n" + files() : "");
        return figures + warnings() + adviceSection();
    }

    private static void section(StringBuilder text, String title, String introduction, Table table) {
        if (!table.isEmpty()) {
            text.append("\n## ").append(title).append("\n\n");
            text.append(introduction.isEmpty() ? "" : introduction + "\n\n").append(table);
        }
    }

    private String adviceSection() {
        return advice.isEmpty() ? "" : "\n## Advice\n\n" + advice;
    }

    private String setting() {
        Results.Setting setting = results.setting();
        long values = setting.data().stream()
                .mapToLong(file -> (long) file.rows() * file.channels())
                .sum();
        int count = setting.data().size();
        String data = setting.simulated()
                ? count + " simulated signals, not real readings (name your files with --corpus)"
                : count + (count == 1 ? " file" : " files");
        List<String> facts = List.of(
                "Command: " + setting.command() + " (Pith " + setting.pithVersion() + ")",
                "Started: " + setting.started() + ", and took " + setting.seconds() + " s",
                "Board: " + setting.board().summary() + ", " + setting.board().system(),
                "CPU governor: " + setting.board().governor(),
                "Before: " + setting.before().summary(),
                "After: " + setting.after().summary(),
                "JVM options: "
                        + (setting.jvmOptions().isEmpty() ? "the defaults" : String.join(" ", setting.jvmOptions())),
                "The agent's JVM options: " + String.join(" ", setting.agentJvmOptions()),
                "Data: " + data + ", " + Text.whole(values) + " values");
        return facts.stream().map(fact -> "- " + Text.plain(fact) + "\n").collect(Collectors.joining())
                + "\nFigures are geometric means over the data, on one core. A value is one channel of one row; the\n"
                + "times are coded too, and their bytes are counted. An operation is one frame, block or table.\n";
    }

    private String warnings() {
        List<String> lines = new ArrayList<>(results.warnings());
        results.skipped().forEach((peer, reason) -> lines.add("Skipped " + peer + ", since " + reason));
        return lines.stream().map(line -> "\n> " + Text.plain(line) + "\n").collect(Collectors.joining());
    }

    private Table ratios() {
        Table table = new Table("Ratio", "Goal", "Measured", "Met", "With the agent's JVM options");
        for (Goal goal : Goal.values()) {
            results.findRatio(goal.id())
                    .ifPresent(ratio -> table.add(
                            goal.id(),
                            Text.ratio(goal.least()),
                            Text.ratio(ratio),
                            ratio.value() >= goal.least() ? "yes" : "no",
                            results.findRatio(Names.AGENT_JVM + goal.id())
                                    .map(Text::ratio)
                                    .orElse(Text.ABSENT)));
        }
        return table;
    }

    private Table frames(int rows) {
        Table table = new Table(
                "Codec",
                "Bits a value",
                "Encode, M values/s",
                "Decode, M values/s",
                "Bytes allocated: encode",
                "decode");
        for (Contender contender : Contender.values()) {
            Optional<Measurement> encode = results.find(Names.frame(contender, Way.ENCODE, rows));
            Optional<Measurement> decode = results.find(Names.frame(contender, Way.DECODE, rows));
            Function<Measurement, String> speed =
                    found -> Text.millions(found.perSecond().value());
            Function<Measurement, String> garbage = found -> Text.whole(found.allocatedBytesPerOperation());
            encode.or(() -> decode)
                    .ifPresent(either -> table.add(
                            contender.label(),
                            Text.number(either.meanBits()),
                            encode.map(speed).orElse(Text.ABSENT),
                            decode.map(speed).orElse(Text.ABSENT),
                            encode.map(garbage).orElse(Text.ABSENT),
                            decode.map(garbage).orElse(Text.ABSENT)));
        }
        return table;
    }

    private Table scaling() {
        List<String> headings = new ArrayList<>(List.of("Rows x channels"));
        for (Shape shape : Shape.values()) {
            headings.add(Text.whole(shape.rows()) + " x " + shape.channels());
        }
        Table table = new Table(headings.toArray(String[]::new));
        for (Contender coder : Contender.values()) {
            for (Way way : Way.values()) {
                results.find(Names.scaling(coder, way, Shape.BASE)).ifPresent(base -> {
                    List<String> cells = new ArrayList<>(List.of(coder.id() + ", " + Names.id(way)));
                    for (Shape shape : Shape.values()) {
                        cells.add(results.find(Names.scaling(coder, way, shape))
                                .map(found ->
                                        Text.number(1e9 / found.perSecond().value()))
                                .orElse(Text.ABSENT));
                    }
                    table.add(cells.toArray(String[]::new));
                });
            }
        }
        return table;
    }

    private Table listed(String prefix) {
        Table table = new Table("Measurement", "Speed", "Noise", "Bytes allocated an operation");
        results.measurements().forEach((name, found) -> {
            if (name.startsWith(prefix)) {
                table.add(
                        name,
                        Text.speed(found),
                        Text.percent(found.perSecond().noise()),
                        Text.whole(found.allocatedBytesPerOperation()));
            }
        });
        return table;
    }

    private Table files() {
        Table table = new Table(
                "Data", "Rows", "Channels", "Table decode", "Huffman encode", "decode", "Arithmetic encode", "decode");
        for (Results.Source file : results.setting().data()) {
            List<String> cells = new ArrayList<>(
                    List.of(Text.plain(file.name()), Text.whole(file.rows()), Text.whole(file.channels())));
            for (Goal goal : Goal.values()) {
                cells.add(results.findRatio(goal.id())
                        .map(ratio -> ratio.files().get(file.name()))
                        .map(Text::ratio)
                        .orElse(Text.ABSENT));
            }
            if (!results.ratios().isEmpty()) {
                table.add(cells.toArray(String[]::new));
            }
        }
        return table;
    }
}

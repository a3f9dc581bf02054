package dev.pith.bench;

import dev.pith.bench.codec.CodedRecording;
import dev.pith.bench.codec.Contender;
import dev.pith.bench.data.Corpus;
import dev.pith.bench.data.Recording;
import dev.pith.bench.data.Simulated;
import dev.pith.io.cli.Cli;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code pith bench}: the codec's benchmarks, and the measurements of the whole system as subcommands. */
@Command(
        name = "pith bench",
        description = "Measures Pith and its peers on this machine.",
        subcommands = {
            // One to a line.
        })
public final class BenchMain implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--corpus", paramLabel = "DIR", description = "Your CSV files. Default: simulated signals.")
    private @Nullable Path corpus;

    public static void main(String[] arguments) {
        Cli.exit(new BenchMain(), arguments);
    }

    @Override
    public Integer call() throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        List<Recording> recordings = corpus == null ? Simulated.all() : Corpus.read(corpus, out::println);
        for (Recording recording : recordings) {
            for (Contender contender : Contender.values()) {
                try (CodedRecording coded = CodedRecording.of(contender, recording, 1000)) {
                    out.println(recording.name() + "\t" + contender.id() + "\t" + coded.lengthBytes());
                }
            }
        }
        return 0;
    }
}

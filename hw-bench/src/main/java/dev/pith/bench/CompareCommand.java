package dev.pith.bench;

import dev.pith.bench.report.Comparison;
import dev.pith.bench.result.ResultsFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "compare", description = "Name what changed between two runs, beyond the noise.")
final class CompareCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "BEFORE.json", description = "The JSON of the earlier run.")
    private Path before;

    @Parameters(index = "1", paramLabel = "AFTER.json", description = "The JSON of the later run.")
    private Path after;

    @Override
    public Integer call() throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        out.print(Comparison.markdown(ResultsFile.read(before), ResultsFile.read(after)));
        out.flush();
        return 0;
    }
}

package dev.pith.deploy.rollout;

import dev.pith.deploy.checkout.Checkout;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Unmatched;

/** {@code pith bench --on}: the files named are on this machine, and the work is done on the other. */
@Command(
        name = "bench",
        sortOptions = false,
        description = "Runs the benchmarks on a board over SSH, and brings back the report.",
        footer = "%nThe other options of 'pith bench', such as --quick, are passed on.")
public final class RemoteBenchCommand implements Callable<Integer> {
    /** In the home folder on the board, which is on the card whose speed the spool's benchmark is to measure. */
    private static final String STAGE = ".cache/pith-bench/";

    private static final String JSON = "results.json";

    private static final String TUNING = ".config/pith/tuning.properties";

    /** The services run as other users, and so need a copy of what the login's user has saved. */
    private static final String INSTALL_TUNING = """
            if [ ! -d /etc/pith ]; then
              echo 'Pith is not installed here. Once it is, tune again, or its services will not have the tuning.'
            elif [ -f TUNING ]; then
              $([ -w /etc/pith ] || echo sudo) install -m 644 TUNING /etc/pith/ &&
                echo 'Copied it to /etc/pith, for the services.'
            fi""".replace("TUNING", TUNING);

    @Option(names = "--on", required = true, paramLabel = "USER@HOST", description = "The board, as ssh knows it.")
    private String target;

    @Option(names = "--corpus", paramLabel = "DIR", description = "CSV files on this machine to measure with.")
    private @Nullable Path corpus;

    @Option(
            names = "--report",
            paramLabel = "FILE",
            description = "Where the report goes. Default: pith-bench.md, or beside the JSON.")
    private @Nullable Path report;

    @Option(names = "--json", paramLabel = "FILE", description = "Where the JSON goes. Default: beside the report.")
    private @Nullable Path json;

    @Mixin
    private SshOptions sshOptions;

    @Unmatched
    private List<String> passedOn = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Path markdown = report != null ? report : json != null ? beside(json, ".md") : Path.of("pith-bench.md");
        // The report keeps its name on the board, since it links to its chart by that name.
        Map<String, Path> results = new LinkedHashMap<>();
        results.put("out/" + markdown.getFileName(), markdown);
        results.put("out/" + beside(markdown, ".svg").getFileName(), beside(markdown, ".svg"));
        results.put(JSON, json != null ? json : beside(markdown, ".json"));
        for (Path result : results.values()) {
            Files.createDirectories(result.toAbsolutePath().getParent());
        }
        List<Path> recordings = corpus == null ? List.of() : recordings(corpus);

        try (Ssh ssh = new Ssh(target, sshOptions.forDevice())) {
            ssh.output(
                    "java --list-modules 2>/dev/null | grep -Eq '^java.base@(1[7-9]|[2-9][0-9])'",
                    target + " has no Java 17 or later. Install it there: sudo apt install default-jre-headless");
            ssh.output(
                    "rm -rf " + STAGE + "run && mkdir -p " + STAGE + "run/out",
                    "Could not make " + STAGE + " on the board. Check that its disk is neither full nor read-only.");
            System.err.println("Copying the benchmarks to " + target);
            ssh.upload(Checkout.benchJar(), STAGE + "pith-bench.jar");
            for (Path recording : recordings) {
                ssh.upload(Files.readAllBytes(recording), STAGE + "run/corpus/" + recording.getFileName());
            }
            String run =
                    "cd " + STAGE + "run && LC_ALL=C.UTF-8 exec java -jar ../pith-bench.jar " + arguments(markdown);
            if (ssh.interactive(run) != 0) {
                throw new UserException("The benchmarks failed on " + target + ", for the reason above.");
            }
            // A narrow run draws no chart, and a list or a profile writes nothing.
            for (Map.Entry<String, Path> result : results.entrySet()) {
                if (ssh.download(STAGE + "run/" + result.getKey(), result.getValue())) {
                    System.err.println("Brought back " + result.getValue());
                }
            }
            if (passedOn.contains("--tune") && !passedOn.contains("--list") && ssh.interactive(INSTALL_TUNING) != 0) {
                throw new UserException("The services on " + target + " do not have the tuning. Copy ~/" + TUNING
                        + " to /etc/pith there, as root.");
            }
        }
        return 0;
    }

    private String arguments(Path markdown) {
        List<String> words = new ArrayList<>(passedOn);
        words.addAll(List.of("--report", "out/" + markdown.getFileName(), "--json", JSON));
        if (corpus != null) {
            words.addAll(List.of("--corpus", "corpus"));
        }
        return Ssh.line(words);
    }

    private static Path beside(Path file, String extension) {
        return file.resolveSibling(String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "") + extension);
    }

    private static List<Path> recordings(Path corpus) throws IOException {
        if (Files.isRegularFile(corpus)) {
            return List.of(corpus);
        }
        try (Stream<Path> files = Files.list(corpus)) {
            List<Path> found = files.filter(
                            file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".csv"))
                    .toList();
            if (found.isEmpty()) {
                throw new UserException("There is no .csv file in " + corpus + ". Name a folder of recordings.");
            }
            return found;
        }
    }
}

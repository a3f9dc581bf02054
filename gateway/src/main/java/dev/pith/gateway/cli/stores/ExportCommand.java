package dev.pith.gateway.cli.stores;

import dev.pith.gateway.cli.flags.RangeFlags;
import dev.pith.gateway.cli.flags.StoreLocation;
import dev.pith.gateway.query.QueryException;
import dev.pith.gateway.query.QueryStore;
import dev.pith.gateway.query.RowBatch;
import dev.pith.gateway.query.RowScan;
import dev.pith.gateway.query.StreamInfo;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.query.ZonedTimeSpelling;
import dev.pith.gateway.store.Store;
import dev.pith.gateway.store.StoreSettings;
import dev.pith.io.cli.OutputFile;
import dev.pith.io.csv.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
        name = "export",
        description = "Write a stream's rows as CSV. The gateway may be running or not.",
        sortOptions = false)
public final class ExportCommand implements Callable<Integer> {
    private static final int NAMES_SHOWN = 20;

    @Option(names = "--device", paramLabel = "NAME", description = "Needed if the store has more than one.")
    @Nullable
    String device;

    @Option(
            names = "--stream",
            paramLabel = "NAME",
            description = "Needed if the device has more than one beside health.")
    @Nullable
    String stream;

    @Mixin
    RangeFlags times;

    @Option(
            names = "--time",
            paramLabel = "STYLE",
            description =
                    "epoch (default); iso, in the zone of --tz with its offset; or local, without, for spreadsheets.")
    String timeStyle = "epoch";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "The file to write (default: standard output).")
    Path output = Path.of("-");

    @Mixin
    StoreLocation source;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        times.range(); // Wrong usage is reported before the store is opened.
        if (!ZonedTimeSpelling.STYLES.contains(timeStyle)) {
            throw new ParameterException(
                    spec.commandLine(), "--time must be one of " + String.join(", ", ZonedTimeSpelling.STYLES) + ".");
        }
        StoreSettings settings = source.settings();
        OutputFile.check(output, settings.file().orElse(Path.of("")));
        try (Store store = Store.visit(settings)) {
            QueryStore readings = store.readings();
            String deviceName = device == null ? only("device", devices(readings)) : device;
            String streamName = stream == null ? only("stream", streams(readings, deviceName)) : stream;
            TimeRange range = times.range(years -> readings.hasRows(deviceName, streamName, years));
            RowScan scan = readings.rows(deviceName, streamName, range);
            OutputFile.write(output, out -> write(scan, out));
        }
        return 0;
    }

    private void write(RowScan scan, OutputStream out) throws IOException {
        CsvWriter csv =
                new CsvWriter(out, scan.timeUnit(), scan.channels(), ZonedTimeSpelling.of(timeStyle, times.zone()));
        long suspect = 0;
        for (RowBatch batch = scan.next(); batch != null; batch = scan.next()) {
            csv.write(batch.rows());
            suspect += batch.timeSuspect() ? batch.rows().size() : 0;
        }
        csv.flush();
        if (suspect > 0) {
            spec.commandLine().getErr().println("pith: " + suspect + " of the rows were timed by a wrong clock.");
        }
    }

    private static List<String> devices(QueryStore readings) {
        List<String> names = new ArrayList<>();
        readings.devices(status -> names.add(status.name()));
        return names;
    }

    private static List<String> streams(QueryStore readings, String deviceName) {
        List<String> names =
                readings.streams(deviceName).stream().map(StreamInfo::name).toList();
        // An agent adds its health stream unasked, so beside one other that is not the one meant.
        return names.size() == 2 && names.contains("health")
                ? names.stream().filter(name -> !name.equals("health")).toList()
                : names;
    }

    private String only(String what, List<String> names) {
        if (names.isEmpty()) {
            throw new QueryException(
                    QueryException.Fault.NOT_FOUND, "No " + what + " has been stored yet. Wait for an agent's rows.");
        }
        if (names.size() > 1) {
            String shown = String.join(", ", names.subList(0, Math.min(NAMES_SHOWN, names.size())));
            throw new ParameterException(
                    spec.commandLine(),
                    "Give --" + what + " with one of: " + shown + (names.size() > NAMES_SHOWN ? ", ..." : "."));
        }
        return names.get(0);
    }
}

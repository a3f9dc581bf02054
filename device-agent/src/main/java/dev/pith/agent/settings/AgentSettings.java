package dev.pith.agent.settings;

import dev.pith.agent.health.Health;
import dev.pith.agent.pace.DataPlan;
import dev.pith.agent.recorder.HeapBudget;
import dev.pith.agent.recorder.StreamOptions;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.sensor.board.KernelFile;
import dev.pith.agent.spool.SpoolLimits;
import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.Topics;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * All that the files and the flags say.
 *
 * @param broker empty if none is named, which only running the agent cannot do without
 * @param framing for streams that have no table of their own
 * @param streams at least one
 */
public record AgentSettings(
        String device,
        Path state,
        Optional<Broker> broker,
        Topics topics,
        SpoolLimits spool,
        Framing framing,
        DataPlan plan,
        boolean health,
        boolean takesRemoteSettings,
        List<StreamSettings> streams) {

    /** Each input has a thread, and three channels of the health stream. */
    private static final int MAX_INPUTS = 128;

    public static final String NO_BROKER =
            "No broker is named. Give --broker URL, or add a [broker] table with a url to the "
                    + "settings; 'pith gateway enroll' writes one.";

    public static AgentSettings read(Flags flags, Board board) throws IOException {
        Locations locations = Locations.of(flags, board);
        SettingsFiles files = new SettingsFiles(locations.configs());
        Optional<String> device = device(files.holding("device"));
        Path state = locations.state(files);
        Settings brokerTable = files.table("broker");
        Optional<Broker> broker = Broker.read(brokerTable, flags.broker);
        Topics topics = Topics.read(brokerTable);
        SpoolLimits spool = spool(files.table("spool"));
        Framing usual = Framing.read(files::holding);
        UnaryOperator<Framing> withDefaults =
                own -> Framing.of(flags).orElse(own).orElse(usual);
        boolean health = files.holding("health").bool("health").orElse(true);
        boolean takesRemoteSettings =
                files.holding("remote-settings").bool("remote-settings").orElse(true);
        List<StreamSettings> streams = streams(inputs(files, flags), new InputTypes(board), withDefaults);
        boolean hasTriggers =
                streams.stream().anyMatch(stream -> !stream.sendWhen().isEmpty());
        DataPlan plan = PlanSettings.read(files::holding, flags, hasTriggers);
        files.rejectUnknownKeys();
        requireHeap(streams, health);
        return new AgentSettings(
                Optional.ofNullable(flags.device).or(() -> device).orElseGet(() -> hostName(board)),
                state,
                broker,
                topics,
                spool,
                withDefaults.apply(usual),
                plan,
                health,
                takesRemoteSettings,
                streams);
    }

    public List<String> streamNames() {
        return streams.stream().map(settings -> settings.stream().name()).toList();
    }

    private static SpoolLimits spool(Settings table) {
        long maxBytes = table.sizeBytes("max-size").orElse(SpoolLimits.DEFAULT.maxBytes());
        if (maxBytes < SpoolLimits.MIN_BYTES) {
            throw table.error("max-size", "must be at least \"" + SpoolLimits.MIN_BYTES / 1024 + "KiB\".");
        }
        return new SpoolLimits(
                maxBytes, table.choice("when-full", SpoolLimits.WhenFull.class).orElse(SpoolLimits.DEFAULT.whenFull()));
    }

    private static Map<String, Settings> inputs(SettingsFiles files, Flags flags) {
        Map<String, Settings> inputs = files.inputs();
        if (flags.stdin != null) {
            Settings lines = Settings.empty(Path.of("--stdin")).with("type", "lines");
            if (inputs.put(flags.stdin, lines) != null) {
                throw new UserException("The settings have an input " + flags.stdin + ". Give --stdin another name.");
            }
        }
        return inputs;
    }

    private static List<StreamSettings> streams(
            Map<String, Settings> named, InputTypes types, UnaryOperator<Framing> withDefaults) {
        if (named.size() > MAX_INPUTS) {
            throw new UserException("The settings name " + named.size() + " inputs, and an agent takes " + MAX_INPUTS
                    + ". Spread them over several agents.");
        }
        Map<String, Settings> tables = named.isEmpty() ? Map.of("host", Settings.empty()) : named;
        return tables.entrySet().stream()
                .map(input -> StreamSettings.read(input.getKey(), input.getValue(), types, withDefaults))
                .toList();
    }

    /** Counts one channel for an input that has not told its own. The recorder checks it again when it does. */
    private static void requireHeap(List<StreamSettings> streams, boolean health) {
        long bytes = health ? Health.heapBytes(streams.size()) : 0;
        for (StreamSettings stream : streams) {
            int channels = Math.max(1, stream.stream().input().knownChannels());
            bytes += HeapBudget.bytesOf(channels, stream.framing().applyTo(StreamOptions.sampled()));
        }
        HeapBudget heap = HeapBudget.ofThisJvm();
        if (!heap.holds(bytes)) {
            throw heap.refusal("The inputs", bytes);
        }
    }

    private static Optional<String> device(Settings file) {
        Optional<String> name = file.string("device");
        if (name.isPresent() && !Topics.isDeviceName(name.get())) {
            throw file.error("device", "must be " + Topics.DEVICE_NAME_RULE + ".");
        }
        return name;
    }

    /** Asks the kernel, since Java's own way waits for a name server. */
    private static String hostName(Board board) {
        return KernelFile.text(board.file("proc/sys/kernel/hostname"))
                .filter(Topics::isDeviceName)
                .orElseThrow(() -> new UserException("This device needs a name. Give --device NAME, or set device."));
    }
}

package dev.pith.agent.cli;

import dev.pith.agent.recorder.Delivery;
import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.recorder.StreamOptions;
import dev.pith.agent.replay.Replay;
import dev.pith.agent.replay.ReplayOptions;
import dev.pith.agent.running.Agent;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.settings.AgentSettings;
import dev.pith.agent.settings.Flags;
import dev.pith.agent.spool.SpoolLimits;
import dev.pith.agent.status.RunningStatus;
import dev.pith.io.cli.Cli;
import dev.pith.io.cli.OnSignal;
import dev.pith.io.cli.TuningFile;
import dev.pith.io.cli.UserException;
import dev.pith.io.cli.Watchdog;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.settings.toml.TomlParser;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code pith agent}. */
@Command(
        name = "pith agent",
        description = {
            "Reads sensors, and sends their readings to a gateway until each is acknowledged.",
            "With no input in the settings, it sends this machine's own sensors."
        },
        sortOptions = false,
        abbreviateSynopsis = true,
        subcommands = {ScanCommand.class, CheckCommand.class, StatusCommand.class, SendCommand.class},
        footer = {
            "%nExamples:",
            "  pith agent --broker tcp://127.0.0.1:1883 --device pi-1 --state ./state",
            "  python3 read.py | pith agent --config agent.toml --stdin greenhouse",
            "  pith agent scan > inputs.toml",
            "  pith agent --config agent.toml --config inputs.toml"
        })
public final class AgentMain implements Callable<Integer> {
    private final Board board;

    @Mixin
    private final Flags flags;

    @Mixin
    private final ReplayOptions replay = new ReplayOptions();

    @Spec
    private CommandSpec spec;

    AgentMain(Board board) {
        this(board, new Flags());
    }

    private AgentMain(Board board, Flags flags) {
        this.board = board;
        this.flags = flags;
    }

    public static void main(String[] arguments) {
        TuningFile.apply();
        Optional<Flags> plain = Flags.ofPlainStart(arguments);
        if (plain.isPresent()) {
            Cli.exitAfter(new AgentMain(Board.local(), plain.get()));
        } else {
            Cli.exit(new AgentMain(Board.local()), arguments);
        }
    }

    Board board() {
        return board;
    }

    Flags flags() {
        return flags;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (replay.isWanted() && flags.stdin != null) {
            throw new ParameterException(spec.commandLine(), "Give --replay or --stdin, not both.");
        }
        AgentSettings settings = AgentSettings.read(flags, board);
        Broker broker = settings.broker()
                .orElseThrow(() -> flags.configs.isEmpty()
                        ? new ParameterException(spec.commandLine(), AgentSettings.NO_BROKER)
                        : new UserException(AgentSettings.NO_BROKER));
        if (replay.isWanted()) {
            replay(settings, broker);
        } else {
            sample(settings, broker);
        }
        return 0;
    }

    private void sample(AgentSettings settings, Broker broker) throws IOException, InterruptedException {
        TomlParser.unload();
        Agent agent = new Agent(settings, broker, board);
        try (OnSignal signal = new OnSignal(agent::stop)) {
            agent.run();
            signal.markDone();
        }
    }

    @SuppressWarnings("try") // The socket and the watchdog do their work by being open.
    private void replay(AgentSettings settings, Broker broker) throws IOException, InterruptedException {
        SpoolLimits waiting = new SpoolLimits(settings.spool().maxBytes(), SpoolLimits.WhenFull.WAIT);
        try (Replay files = replay.open()) {
            Recorder recorder = Recorder.open(settings.state(), waiting).forReplay();
            try (Delivery delivery =
                            Delivery.start(recorder, settings.device(), broker, settings.topics(), settings.plan());
                    OnSignal signal = new OnSignal(delivery::close);
                    Closeable socket = RunningStatus.serve(settings, broker, delivery, List::of, Map.of(), List::of);
                    Watchdog watchdog = Watchdog.start(delivery::isAlive)) {
                files.send(recorder, delivery, settings.framing().applyTo(StreamOptions.ownTimes()));
                signal.markDone();
            }
        }
    }
}

package dev.pith.agent.settings;

import dev.pith.agent.sensor.board.Board;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Where the settings and the state are. With no flag that says otherwise, they are those of the installed service, so
 * that a plain {@code status} or {@code check} speaks of the agent that runs on this machine.
 */
public record Locations(List<Path> configs, Optional<Path> stateFlag, Path usualState) {
    public static Locations of(Flags flags, Board board) {
        Path installed = board.file("etc/pith/agent.toml");
        if (flags.configs.isEmpty() && flags.broker == null && flags.state == null && Files.exists(installed)) {
            return new Locations(
                    Stream.of(installed, installed.resolveSibling("agent.d"))
                            .filter(Files::exists)
                            .toList(),
                    Optional.empty(),
                    board.file("var/lib/pith-agent"));
        }
        Path usualState = Optional.ofNullable(System.getenv("STATE_DIRECTORY"))
                .map(Path::of)
                .orElseGet(() -> Path.of(System.getProperty("user.home"), ".local", "state", "pith-agent"));
        return new Locations(flags.configs, Optional.ofNullable(flags.state), usualState);
    }

    public Path state(SettingsFiles files) {
        Optional<Path> set = files.holding("state").path("state");
        return stateFlag.or(() -> set).orElse(usualState);
    }
}

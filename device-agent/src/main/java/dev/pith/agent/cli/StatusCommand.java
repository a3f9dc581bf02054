package dev.pith.agent.cli;

import dev.pith.agent.settings.Locations;
import dev.pith.agent.settings.SettingsFiles;
import dev.pith.agent.spool.Spool;
import dev.pith.agent.status.StatusSocket;
import dev.pith.agent.status.StatusText;
import dev.pith.agent.uplink.UsageFile;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(name = "status", description = "Shows the backlog, the month's data and each input. Exits 1 if no agent runs.")
final class StatusCommand implements Callable<Integer> {
    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @ParentCommand
    private AgentMain agent;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        // Only the state folder is read from the settings, so that a mistake in the others does not hide the status.
        Locations locations = Locations.of(agent.flags(), agent.board());
        Path state = locations.state(new SettingsFiles(locations.configs()));
        if (Files.notExists(state)) {
            throw new UserException(
                    "No agent has run on " + state + ". Give the --config or --state that it runs with.");
        }
        Optional<String> running =
                StatusSocket.ask(state, json ? StatusSocket.Request.JSON : StatusSocket.Request.TEXT);
        PrintWriter out = spec.commandLine().getOut();
        out.print(
                running.isPresent()
                        ? running.get()
                        : StatusText.stopped(
                                state, Spool.survey(state), UsageFile.survey(state), json, System.currentTimeMillis()));
        out.flush();
        return running.isPresent() ? 0 : 1;
    }
}

package dev.pith.agent.cli;

import dev.pith.agent.settings.Locations;
import dev.pith.agent.settings.SettingsFiles;
import dev.pith.agent.status.StatusSocket;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(name = "send", description = "Has the running agent send what waits, now. Exits 1 unless it is acknowledged.")
final class SendCommand implements Callable<Integer> {
    @ParentCommand
    private AgentMain agent;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Locations locations = Locations.of(agent.flags(), agent.board());
        Path state = locations.state(new SettingsFiles(locations.configs()));
        String answer = StatusSocket.ask(state, StatusSocket.Request.SEND)
                .orElseThrow(() -> new UserException("No agent runs on " + state
                        + ". Start it, or give the --config or --state that it runs with."));
        if (!answer.equals(StatusSocket.SENT)) {
            throw new UserException(
                    answer.isEmpty() ? "The agent stopped before it had sent all. Start it again." : answer);
        }
        PrintWriter out = spec.commandLine().getOut();
        out.println(answer);
        out.flush();
        return 0;
    }
}

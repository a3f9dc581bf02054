package dev.pith.agent.cli;

import dev.pith.agent.sampling.Sampler;
import dev.pith.agent.settings.AgentSettings;
import dev.pith.agent.settings.StreamSettings;
import dev.pith.agent.status.StatusSocket;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
        name = "check",
        description = "Validates the settings, reads each input once and tries the broker. Exits 1 if any fails.")
final class CheckCommand implements Callable<Integer> {
    /** Time for a dozen 1-Wire probes, or for a slow script to start. */
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    private static final Duration LISTENING = Duration.ofSeconds(3);
    private static final long POLL_MILLIS = 20;

    @ParentCommand
    private AgentMain agent;

    @Spec
    private CommandSpec spec;

    private boolean failed;

    @Override
    public Integer call() throws IOException, InterruptedException {
        AgentSettings settings = AgentSettings.read(agent.flags(), agent.board());
        pass("settings", "device " + settings.device());
        boolean mayBeRunning = checkState(settings.state());
        List<StreamSettings> streams = new ArrayList<>();
        for (StreamSettings stream : settings.streams()) {
            if (mayBeRunning && stream.stream().input().exclusive()) {
                pass("input " + stream.stream().name(), "not tried, since that would put out a running agent.");
            } else {
                streams.add(stream);
            }
        }
        checkInputs(streams);
        checkBroker(settings);
        return failed ? 1 : 0;
    }

    /** Returns whether an agent may be running on it. */
    private boolean checkState(Path state) throws IOException, InterruptedException {
        Path nearest = state.toAbsolutePath();
        while (!Files.exists(nearest) && nearest.getParent() != null) {
            nearest = nearest.getParent();
        }
        if (!Files.isDirectory(nearest) || !Files.isWritable(nearest)) {
            fail("state", "This user cannot keep files in " + nearest + ". Use sudo, or choose another state folder.");
        } else if (StatusSocket.ask(state, StatusSocket.Request.TEXT).isPresent()) {
            pass("state", state + ". An agent runs on it, so inputs that both read at once may fail.");
        } else {
            pass("state", state.toString());
            return false;
        }
        return true;
    }

    private void checkInputs(List<StreamSettings> streams) throws InterruptedException {
        List<InputCheck> checks = streams.stream()
                .map(stream -> new InputCheck(stream, agent.board().ticker()))
                .toList();
        List<Sampler> samplers = checks.stream().map(InputCheck::sampler).toList();
        samplers.forEach(Sampler::start);
        try {
            long start = System.nanoTime();
            for (InputCheck check : checks) {
                while (!check.isOver() && System.nanoTime() - start < TIMEOUT.toNanos()) {
                    Thread.sleep(POLL_MILLIS);
                }
                report(check);
            }
            advise(checks);
        } finally {
            Sampler.stop(samplers);
        }
    }

    /** That two sources are mixed, or a field is misspelt, takes more than one row to see. */
    private void advise(List<InputCheck> checks) throws InterruptedException {
        long start = System.nanoTime();
        for (InputCheck check : checks) {
            while (check.mayAdvise() && System.nanoTime() - start < LISTENING.toNanos()) {
                Thread.sleep(POLL_MILLIS);
            }
            for (String advice : check.sampler().advice()) {
                spec.commandLine().getOut().println("note    input " + check.name() + ": " + advice);
            }
        }
    }

    private void report(InputCheck check) {
        String what = "input " + check.name();
        Optional<String> failure = check.failure();
        if (failure.isPresent()) {
            fail(
                    what,
                    failure.get()
                            + check.reading()
                                    .map(reading -> " It read " + reading + ".")
                                    .orElse(""));
        } else {
            pass(what, check.reading().orElse("open, but it has given no reading yet"));
        }
    }

    private void checkBroker(AgentSettings settings) throws IOException, InterruptedException {
        try {
            pass("broker", BrokerCheck.run(settings));
        } catch (UserException e) {
            fail("broker", String.valueOf(e.getMessage()));
        }
    }

    private void pass(String what, String detail) {
        spec.commandLine().getOut().println("ok      " + what + ": " + detail);
    }

    private void fail(String what, String cause) {
        failed = true;
        spec.commandLine().getOut().println("FAILED  " + what + ": " + cause);
    }
}

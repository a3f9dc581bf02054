package dev.pith.gateway.cli;

import dev.pith.gateway.alert.AlertSettings;
import dev.pith.gateway.cli.flags.Location;
import dev.pith.io.cli.UserException;
import dev.pith.io.settings.Settings;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "test-alert",
        description = "Send a test notice to each receiver of alerts. The gateway may be running or not.")
final class TestAlertCommand implements Callable<Integer> {
    @Mixin
    Location location;

    @Spec
    CommandSpec spec;

    @Override
    public Integer call() throws InterruptedException {
        Settings table = location.in(spec).load().table("alert");
        AlertSettings settings = AlertSettings.read(table);
        table.rejectUnknownKeys();
        Map<String, Optional<String>> problems = settings.sendTest();
        if (problems.isEmpty()) {
            throw new UserException(
                    "The settings name no receiver. Add an [[alert.webhook]] or an [[alert.mqtt]], and give the file to --config.");
        }
        PrintWriter out = spec.commandLine().getOut();
        problems.forEach((name, problem) -> out.println(name + ": " + problem.orElse("sent")));
        out.flush();
        return problems.values().stream().anyMatch(Optional::isPresent) ? 1 : 0;
    }
}

package dev.pith.deploy;

import dev.pith.deploy.demo.DemoCommand;
import dev.pith.deploy.rollout.DeployCommand;
import dev.pith.deploy.rollout.RemoteBenchCommand;
import dev.pith.io.cli.Cli;
import picocli.CommandLine.Command;

/** The entry point of {@code pith demo}, {@code pith deploy} and {@code pith bench --on}. */
@Command(
        name = "pith",
        subcommands = {DemoCommand.class, DeployCommand.class, RemoteBenchCommand.class})
public final class DeployMain {
    private DeployMain() {}

    public static void main(String[] arguments) {
        Cli.exit(new DeployMain(), arguments);
    }
}

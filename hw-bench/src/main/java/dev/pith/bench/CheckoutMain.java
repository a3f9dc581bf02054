package dev.pith.bench;

import dev.pith.bench.agent.AgentCommand;
import dev.pith.bench.fleet.FleetCommand;
import dev.pith.bench.link.LinkCommand;
import dev.pith.bench.store.StoreBench;
import dev.pith.io.cli.Cli;
import picocli.CommandLine.Command;

/**
 * {@code pith bench} as the launcher runs it. It adds the measurements of the whole system, which need the programs of
 * a checkout and so are not offered by the jar for a board.
 */
@Command(
        subcommands = {
            AgentCommand.class,
            FleetCommand.class,
            LinkCommand.class,
            StoreBench.class,
        })
public final class CheckoutMain extends BenchMain {
    public static void main(String[] arguments) {
        Cli.exit(new CheckoutMain(), arguments);
    }
}

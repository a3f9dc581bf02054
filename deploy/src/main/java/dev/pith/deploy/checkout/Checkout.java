package dev.pith.deploy.checkout;

import dev.pith.io.cli.Cli;
import dev.pith.io.cli.UserException;
import java.nio.file.Path;

/** The checkout whose launcher started this program, and has built what the command needs. */
public final class Checkout {
    private Checkout() {}

    public static Path launcher() {
        return root().resolve("pith");
    }

    public static Path agentPackage() {
        return root().resolve("deploy/target/pith-agent_" + Cli.version() + "_all.deb");
    }

    public static Path benchJar() {
        return root().resolve("deploy/target/pith-bench.jar");
    }

    public static Path rolloutSteps() {
        return root().resolve("deploy/rollout/steps.sh");
    }

    private static Path root() {
        String root = System.getProperty("pith.root");
        if (root == null) {
            throw new UserException("This command works from a checkout. Start it with ./pith there.");
        }
        return Path.of(root);
    }
}

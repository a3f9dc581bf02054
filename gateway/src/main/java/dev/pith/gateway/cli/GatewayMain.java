package dev.pith.gateway.cli;

import dev.pith.gateway.cli.access.EnrollCommand;
import dev.pith.gateway.cli.access.OpenCommand;
import dev.pith.gateway.cli.access.RevokeCommand;
import dev.pith.gateway.cli.devices.DevicesCommand;
import dev.pith.gateway.cli.devices.PasswordCommand;
import dev.pith.gateway.cli.devices.SetCommand;
import dev.pith.gateway.cli.flags.Location;
import dev.pith.gateway.cli.run.Gateway;
import dev.pith.gateway.cli.run.GatewayFlags;
import dev.pith.gateway.cli.run.GatewaySettings;
import dev.pith.gateway.cli.stores.BackupCommand;
import dev.pith.gateway.cli.stores.CopyCommand;
import dev.pith.gateway.cli.stores.ExportCommand;
import dev.pith.gateway.cli.stores.RestoreCommand;
import dev.pith.io.cli.Cli;
import dev.pith.io.cli.OnSignal;
import dev.pith.io.cli.TuningFile;
import dev.pith.io.cli.Watchdog;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code pith gateway}. */
@Command(
        name = "pith gateway",
        description = "Receives, stores and serves the rows of a fleet, until SIGTERM or Ctrl-C.",
        sortOptions = false,
        abbreviateSynopsis = true,
        subcommands = {
            OpenCommand.class,
            EnrollCommand.class,
            RevokeCommand.class,
            DevicesCommand.class,
            TestAlertCommand.class,
            SetCommand.class,
            PasswordCommand.class,
            ExportCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            CopyCommand.class
        })
public final class GatewayMain implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(GatewayMain.class);

    @Mixin
    Location location;

    @Mixin
    GatewayFlags flags;

    @Spec
    CommandSpec spec;

    public static void main(String[] arguments) {
        TuningFile.apply();
        Cli.exit(new GatewayMain(), arguments);
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        GatewaySettings settings = GatewaySettings.read(location, flags, spec.commandLine());
        CountDownLatch stop = new CountDownLatch(1);
        try (OnSignal signal = new OnSignal(stop::countDown)) {
            try (Gateway gateway = Gateway.start(settings);
                    Watchdog unused = Watchdog.start(gateway::isAlive)) {
                while (!stop.await(5, TimeUnit.SECONDS)) {
                    if (!gateway.isAlive()) {
                        LOG.error("A part of the gateway has died or hangs, so it ends. Devices keep their rows.");
                        // An orderly stop would wait for that very part. All that was acknowledged is committed.
                        Runtime.getRuntime().halt(1);
                    }
                }
                LOG.info("Stopping.");
            }
            signal.markDone();
        }
        return 0;
    }
}

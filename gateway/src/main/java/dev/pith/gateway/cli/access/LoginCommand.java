package dev.pith.gateway.cli.access;

import dev.pith.gateway.cli.flags.Location;
import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Topics;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A command about one device's credentials at the embedded broker. It may run beside the gateway. */
abstract class LoginCommand implements Callable<Integer> {
    @Parameters(paramLabel = "NAME", description = "The device's name.")
    String device;

    @Mixin
    Location location;

    @Spec
    CommandSpec spec;

    abstract void run(Settings root, Path data) throws IOException;

    @Override
    public Integer call() throws IOException {
        if (!Topics.isDeviceName(device)) {
            throw wrongUsage("A device's name must be " + Topics.DEVICE_NAME_RULE + ".");
        }
        Location place = location.in(spec);
        Settings root = place.load();
        if (root.table("broker").has("url")) {
            throw new UserException("This gateway uses a broker of yours, and that is where devices log in."
                    + " docs/security.md shows how to add and remove them with Mosquitto.");
        }
        run(
                root,
                place.data(root).orElseThrow(() -> wrongUsage("Say which gateway, with --data DIR or --config FILE.")));
        return 0;
    }

    ParameterException wrongUsage(String problem) {
        return new ParameterException(spec.commandLine(), problem);
    }

    /** On standard error, since standard output may carry the device's settings. */
    void say(String line) {
        spec.commandLine().getErr().println(line);
        spec.commandLine().getErr().flush();
    }
}

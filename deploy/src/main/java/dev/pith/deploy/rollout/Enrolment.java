package dev.pith.deploy.rollout;

import dev.pith.io.cli.UserException;
import dev.pith.io.mqtt.Topics;
import dev.pith.io.settings.Settings;
import dev.pith.io.settings.TextFile;
import java.io.IOException;
import java.nio.file.Path;

/** The settings that tell a device its name, its broker and its credentials. */
record Enrolment(String device, String toml) {
    Enrolment {
        requireName(device);
    }

    /** Reads a file that was made elsewhere. */
    static Enrolment read(Path file) throws IOException {
        Settings settings = Settings.load(file);
        settings.table("broker").requiredString("url");
        return new Enrolment(settings.requiredString("device"), TextFile.read(file));
    }

    /** The name under which steps.sh expects it. */
    String fileName() {
        return "enrolment-" + device + ".toml";
    }

    @Override
    public String toString() {
        return fileName(); // The text holds a password.
    }

    static void requireName(String device) {
        if (!Topics.isDeviceName(device)) {
            throw new UserException("'" + device + "' cannot be a device's name, which must be "
                    + Topics.DEVICE_NAME_RULE + ". Choose one with --name.");
        }
    }
}

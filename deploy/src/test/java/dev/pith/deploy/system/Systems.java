package dev.pith.deploy.system;

import dev.pith.testing.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** The folders that .ci/make-systems makes. */
final class Systems {
    private Systems() {}

    static Path named(String name) {
        Path system =
                Path.of(Objects.requireNonNullElse(System.getenv("PITH_SYSTEMS"), "/var/cache/pith-systems"), name);
        Needs.that(Files.isDirectory(system), system + " is missing; '.ci/run install' makes it");
        return system;
    }
}

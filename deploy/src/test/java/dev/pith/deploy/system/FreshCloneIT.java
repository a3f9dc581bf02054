package dev.pith.deploy.system;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.deploy.fixture.Packages;
import dev.pith.deploy.fixture.Tables;
import dev.pith.deploy.fixture.WithPrograms;
import dev.pith.io.cli.Cli;
import dev.pith.testing.Loopback;
import dev.pith.testing.Needs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Builds the project a second time, as a newcomer would. That is costly, so one clone serves three checks. */
@Tag("system")
class FreshCloneIT extends WithPrograms {
    @Test
    void aCloneRunsTheDemoBuildsTheSamePackagesAndInstallsALibrary() throws Exception {
        Path clone = cloneOfTheWorkingTree();

        Path csv = Tables.synthetic(folder.resolve("boiler.csv"), 100, 1);
        String table =
                programs.run(clone.resolve("pith"), "demo", csv, "--seconds", 1, "--http-port", Loopback.freePort());
        assertTrue(table.contains("boiler"), table);

        // Another folder, time zone and umask, since none may show in the bytes.
        programs.run(
                "sh", "-c", "cd \"$0\" && umask 002 && TZ=Asia/Kolkata mvn -B -q -Dmaven.test.skip package", clone);
        for (Path built : List.of(
                Packages.deb("agent"),
                Packages.deb("gateway"),
                Packages.tarball("agent"),
                Packages.tarball("gateway"),
                Packages.benchJar())) {
            Path rebuilt = clone.resolve(Needs.root().relativize(built));
            assertEquals(-1, Files.mismatch(built, rebuilt), "the first byte that differs in " + built);
        }

        assertEquals("21.5 21.56\n", runLibraryUser(clone));
    }

    /** Changes that are not committed yet belong in it, or its packages would differ for a good reason. */
    private Path cloneOfTheWorkingTree() throws Exception {
        Path git = Needs.program("git");
        Path origin = folder.resolve("origin.git");
        programs.run(git, "init", "--quiet", "--bare", origin);
        List<Object> snapshot = List.of(git, "-C", Needs.root(), "--git-dir", origin, "--work-tree", Needs.root());
        programs.run(snapshot, "add", "--all");
        programs.run(
                snapshot, "-c", "user.name=Test", "-c", "user.email=test@example.org", "commit", "-qm", "Snapshot");
        programs.run(git, "clone", "--quiet", origin.toUri(), "clone");
        return folder.resolve("clone");
    }

    private String runLibraryUser(Path clone) throws Exception {
        Path repository = repositoryWithoutPith();
        List<String> maven = List.of("mvn", "-B", "-q", "-Dmaven.repo.local=" + repository);
        programs.run(maven, "-f", clone, "-Dmaven.test.skip", "-pl", "shared-codec", "-am", "install");

        Path project = folder.resolve("library-user");
        programs.run("cp", "-R", clone.resolve("deploy/src/test/library-user"), project);
        programs.run(maven, "-f", project, "-Dpith.version=" + Cli.version(), "compile");
        Path codec = repository.resolve("dev/pith/shared-codec/%1$s/shared-codec-%1$s.jar".formatted(Cli.version()));
        return programs.run(
                "java", "-cp", project.resolve("target/classes") + File.pathSeparator + codec, "example.Main");
    }

    /** Links to all that Maven has fetched, so that nothing is fetched twice and nothing of Pith's is installed there. */
    private Path repositoryWithoutPith() throws IOException {
        Path repository = Files.createDirectories(folder.resolve("repository"));
        try (Stream<Path> groups = Files.list(Path.of(System.getProperty("localRepository")))) {
            for (Path group : groups.filter(group -> !group.endsWith("dev")).toList()) {
                Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
            }
        }
        return repository;
    }
}

package dev.pith.deploy.launcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.deploy.fixture.Running;
import dev.pith.deploy.fixture.Tables;
import dev.pith.deploy.fixture.WithPrograms;
import dev.pith.io.cli.Cli;
import dev.pith.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Runs the launcher in a skeleton of the checkout, where stand-ins for Maven and Java tell what it asked of them. */
class LauncherIT extends WithPrograms {
    private Path checkout;
    private Path tools;

    @BeforeEach
    void makeSkeleton() throws Exception {
        checkout = Files.createDirectories(folder.resolve("a checkout & more"));
        Files.copy(Needs.root().resolve("pith"), checkout.resolve("pith"), StandardCopyOption.COPY_ATTRIBUTES);
        Files.copy(Needs.root().resolve("pom.xml"), checkout.resolve("pom.xml"));
        for (String module : List.of("shared-codec", "shared-io", "device-agent", "gateway")) {
            Files.createDirectories(checkout.resolve(module + "/src/main"));
            Files.writeString(checkout.resolve(module + "/src/main/Source.java"), "");
            Files.writeString(checkout.resolve(module + "/pom.xml"), "");
        }
        programs.run("find", checkout, "-exec", "touch", "-t", "202001010000", "{}", "+");

        tools = Files.createDirectories(folder.resolve("tools"));
        for (String tool : "bash cat dirname find flock mkdir readlink rm sed tail touch".split(" ")) {
            Files.createSymbolicLink(tools.resolve(tool), Needs.program(tool));
        }
        standIn("java", "[ \"$1\" = --list-modules ] && echo jdk.compiler@17.0.1 || echo \"$$ $*\"");
        standIn("mvn", """
                echo "$*" >>builds
                while [ "$1" != -pl ]; do shift; done
                mkdir -p "$2/target"
                touch "$2/target/pith-$2.jar" "$2/target/libraries.txt"
                """);
    }

    @Test
    void helpAndVersionNeedNeitherJavaNorABuild() throws Exception {
        Files.delete(tools.resolve("java"));

        assertTrue(launch("--help").expectExit(0).out().contains("decompress"));
        assertEquals(
                "pith " + Cli.version() + "\n",
                launch("--version").expectExit(0).out());
        assertTrue(launch("compres").expectExit(2).err().contains("'compres' is not a command"));
    }

    @Test
    void saysWhatIsMissing() throws Exception {
        standIn("java", "echo java.base@17.0.1");
        assertTrue(launch("agent").expectExit(1).err().contains("needs a JDK"));
        Files.delete(tools.resolve("mvn"));
        assertTrue(launch("agent").expectExit(1).err().contains("Maven is needed"));
        Files.delete(tools.resolve("java"));
        assertTrue(launch("agent").expectExit(1).err().contains("Java 17 or later is needed"));
    }

    @Test
    void manyStartingAtOnceBuildOnceAndEachBecomesItsJvm() throws Exception {
        for (Running launcher : List.of(launch("gateway"), launch("gateway"), launch("gateway"))) {
            assertTrue(launcher.expectExit(0).out().startsWith(launcher.handle().pid() + " "), launcher::toString);
        }
        assertEquals(1, builds());
    }

    @Test
    void buildsAgainOnlyWhenASourceThatItUsesChangesOrGoes() throws Exception {
        launch("gateway").expectExit(0);
        ageTheBuild();
        Files.writeString(checkout.resolve("device-agent/src/main/Source.java"), "changed");
        launch("gateway").expectExit(0);
        assertEquals(1, builds());

        Files.delete(checkout.resolve("shared-codec/src/main/Source.java"));
        launch("gateway").expectExit(0);
        assertEquals(2, builds());
    }

    @Test
    void aFailedBuildIsShownAndTriedAgain() throws Exception {
        standIn("mvn", "echo >>builds; echo 'Source.java: no such symbol'; exit 1");

        Running failed = launch("gateway").expectExit(1);
        launch("gateway").expectExit(1);

        assertTrue(failed.err().contains("no such symbol"), failed::toString);
        assertEquals("", failed.out());
        assertEquals(2, builds());
    }

    @Test
    void theRealOneWorksThroughALinkOnAccentedNamesUnderTheCLocale() throws Exception {
        Files.createSymbolicLink(folder.resolve("link"), Needs.root().resolve("pith"));
        Path csv = Tables.synthetic(folder.resolve("plain.csv"), 100, 1);

        // The shell spells the name, since this JVM may itself be under the C locale.
        String table = programs.run("env", "LC_ALL=C", "sh", "-ec", """
                name=$(printf 'S\\303\\274d')
                cp plain.csv "$name.csv"
                ./link compress "$name.csv" -o "$name.pith"
                ./link decompress "$name.pith"
                rm "$name.csv" "$name.pith"
                """);

        Tables.assertSameRows(csv, table);
    }

    private Running launch(String command) throws IOException {
        ProcessBuilder launcher = programs.command(checkout.resolve("pith"), command);
        launcher.environment().put("PATH", tools.toString());
        launcher.environment().remove("JAVA_HOME");
        return programs.start(launcher);
    }

    private void standIn(String tool, String script) throws IOException {
        Path file = Files.writeString(tools.resolve(tool), "#!/bin/sh\n" + script);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    /** A file system's clock is too coarse to tell a build from a change that follows it at once. */
    private void ageTheBuild() throws IOException {
        Path stamp = checkout.resolve("gateway/target/libraries.txt");
        Files.setLastModifiedTime(
                stamp,
                FileTime.from(Files.getLastModifiedTime(stamp).toInstant().minusSeconds(60)));
    }

    private int builds() throws IOException {
        return Files.readAllLines(checkout.resolve("builds")).size();
    }
}

package dev.pith.deploy.system;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.deploy.fixture.GatewayProcess;
import dev.pith.deploy.fixture.Packages;
import dev.pith.deploy.fixture.Tables;
import dev.pith.deploy.fixture.WithPrograms;
import dev.pith.testing.Loopback;
import dev.pith.testing.Needs;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Debian's own Javas for ARM, under emulation. That shows the same bytes and working libraries, but never speed. */
@Tag("system")
class ArmIT extends WithPrograms {
    @ParameterizedTest
    @CsvSource({"arm64, aarch64", "armhf, arm"})
    void theGoldenFramesAreTheSameBytes(String architecture, String processor) throws Exception {
        Path codec = Needs.root().resolve("shared-codec/target");
        String classPath = codec.resolve("pith-shared-codec.jar") + File.pathSeparator + codec.resolve("test-classes");

        programs.run(java(architecture, processor), "-cp", classPath, "dev.pith.codec.golden.GoldenCheck");
    }

    @ParameterizedTest
    @CsvSource({"arm64, aarch64", "armhf, arm"})
    void theBenchJarStartsAndRoundTripsEveryCodec(String architecture, String processor) throws Exception {
        String board = programs.run(java(architecture, processor), "-jar", Packages.benchJar(), "check");

        assertTrue(board.contains(processor) && board.contains("codec round-trips"), board);
    }

    @Test
    void thePackagedAgentSendsOverTlsToThePackagedGateway() throws Exception {
        Path javaHome = java("arm64", "aarch64").resolveSibling("..");
        int tlsPort = Loopback.freePort();
        int httpPort = Loopback.freePort();
        Path settings = Files.writeString(
                folder.resolve("gateway.toml"), """
                data = "data"
                mqtt = { port = %d, tls-port = %d }
                http = { port = %d }
                """.formatted(Loopback.freePort(), tlsPort, httpPort));
        Path gatewayProgram = Packages.unpack("gateway", programs, folder);
        programs.run(gatewayProgram, "enroll", "--config", settings, "--host", "127.0.0.1", "-o", "pi.toml", "pi");
        String url = "ssl://127.0.0.1:" + tlsPort;
        assertTrue(Files.readString(folder.resolve("pi.toml")).contains(url));
        GatewayProcess gateway =
                new GatewayProcess(programs, programs.command(gatewayProgram, "--config", settings), url, httpPort);
        programs.run("dpkg-deb", "--extract", Packages.deb("agent"), "pi");
        Path csv = Tables.synthetic(folder.resolve("boiler.csv"), 1_000, 1);

        programs.run(
                List.of("env", "JAVA_HOME=" + javaHome, folder.resolve("pi/usr/bin/pith-agent")),
                List.of("--config", "pi.toml", "--state", "state", "--replay", csv));

        assertTrue(Files.exists(javaHome.resolve("bin/java.used")), "the agent ran on another Java");
        Tables.assertSameRows(csv, gateway.rows("pi", "boiler"));
    }

    /** A {@code bin/java} that runs the emulator, and leaves a mark when it does. */
    private Path java(String architecture, String processor) throws IOException {
        Path root = Systems.named(architecture);
        Path qemu = Needs.program("qemu-" + processor + "-static");
        Path java =
                Files.createDirectories(folder.resolve(architecture + "/bin")).resolve("java");
        Files.writeString(java, """
                #!/bin/sh
                : >"$0.used"
                exec '%1$s' -L '%2$s' '%2$s/usr/lib/jvm/java-17-openjdk-%3$s/bin/java' \\
                  -Djdk.lang.Process.launchMechanism=FORK -XX:+UseSerialGC "$@"
                """.formatted(qemu, root, architecture));
        return Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
}

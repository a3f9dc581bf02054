package dev.pith.deploy.system;

import dev.pith.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** Debian's own Javas for ARM, under emulation. That shows the same bytes and working libraries, but never speed. */
enum ArmJava {
    ARM64("arm64", "aarch64", "aarch64-linux-gnu-gcc"),
    ARMHF("armhf", "arm", "arm-linux-gnueabihf-gcc");

    final String processor;
    final String compiler;
    private final String architecture;

    ArmJava(String architecture, String processor, String compiler) {
        this.architecture = architecture;
        this.processor = processor;
        this.compiler = compiler;
    }

    /**
     * Makes a {@code bin/java} that runs the emulator with these options, and leaves a mark when it does. It has a Pi 3's
     * memory. With a larger heap, QEMU's mappings for 32 bits soon come down to address 0, where one of them can fail.
     */
    Path install(Path folder, String... qemuOptions) throws IOException {
        Path root = Systems.named(architecture);
        Path qemu = Needs.program("qemu-" + processor + "-static");
        Path java =
                Files.createDirectories(folder.resolve(architecture + "/bin")).resolve("java");
        Files.writeString(java, """
                #!/bin/sh
                : >"$0.used"
                exec '%1$s' %4$s -L '%2$s' '%2$s/usr/lib/jvm/java-17-openjdk-%3$s/bin/java' \\
                  -Djdk.lang.Process.launchMechanism=FORK -XX:+UseSerialGC -XX:MaxRAM=1g "$@"
                """.formatted(qemu, root, architecture, String.join(" ", qemuOptions)));
        return Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
}

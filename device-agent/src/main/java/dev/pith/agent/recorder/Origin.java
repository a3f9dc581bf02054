package dev.pith.agent.recorder;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * A hash of this machine and a state folder. It is taken from the hardware at each start and not kept on the disk, so
 * a cloned card gives another one.
 */
final class Origin {
    private Origin() {}

    static int of(Path stateFolder) throws IOException {
        String machine = read("/sys/firmware/devicetree/base/serial-number")
                .or(Origin::burntInAddress)
                .or(() -> read("/proc/sys/kernel/hostname"))
                .orElse("");
        CRC32C hash = new CRC32C();
        hash.update((machine + "\n" + stateFolder.toRealPath()).getBytes(StandardCharsets.UTF_8));
        return (int) hash.getValue();
    }

    /** The lowest MAC address that is part of a real adapter. Modems and bridges make theirs up at each boot. */
    private static Optional<String> burntInAddress() {
        return Arrays.stream(Objects.requireNonNullElse(new File("/sys/class/net").listFiles(), new File[0]))
                .filter(adapter -> new File(adapter, "device").exists())
                .filter(adapter -> read(adapter + "/addr_assign_type").equals(Optional.of("0")))
                .flatMap(adapter -> read(adapter + "/address").stream())
                .min(String::compareTo);
    }

    private static Optional<String> read(String file) {
        try {
            return Optional.of(Files.readString(Path.of(file), StandardCharsets.ISO_8859_1)
                            .trim())
                    .filter(text -> !text.isEmpty());
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}

package dev.pith.bench.board;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The state of the board at one moment. What it does not tell is null.
 *
 * @param throttleFlags the Raspberry Pi firmware's word, as {@code vcgencmd get_throttled} prints it
 */
public record Conditions(
        @Nullable Double celsius,
        @Nullable Long megahertz,
        @Nullable Integer throttleFlags) {
    /** What bits 0 to 3 say of now, and bits 16 to 19 of all the time since boot. */
    private static final List<String> CAUSES =
            List.of("under-voltage", "a capped clock", "throttling", "the soft temperature limit");

    private static final int SINCE_BOOT_SHIFT = 16;
    private static final int VCGENCMD_TIMEOUT_SECONDS = 5;

    /** Reads the files under {@code root}. */
    public static Conditions read(Path root) {
        return new Conditions(
                number(SystemFiles.read(root.resolve("sys/class/thermal/thermal_zone0/temp")), 10)
                        .map(millidegrees -> millidegrees / 1000.0)
                        .orElse(null),
                number(SystemFiles.read(root.resolve("sys/devices/system/cpu/cpu0/cpufreq/scaling_cur_freq")), 10)
                        .map(kilohertz -> kilohertz / 1000)
                        .orElse(null),
                number(askFirmware(root), 16).map(Long::intValue).orElse(null));
    }

    /** A warning, if the board throttled between these conditions and later ones, or may have. */
    public Optional<String> warningUntil(Conditions after) {
        if (throttleFlags == null || after.throttleFlags == null) {
            return Optional.empty();
        }
        int earlier = throttleFlags >>> SINCE_BOOT_SHIFT;
        String during =
                causes(throttleFlags | after.throttleFlags | (after.throttleFlags >>> SINCE_BOOT_SHIFT & ~earlier));
        if (!during.isEmpty()) {
            return Optional.of("The board throttled during the run (" + during
                    + "), so its speeds are too low. Check its power supply and cooling, and run again.");
        }
        if (!causes(earlier).isEmpty()) {
            return Optional.of("The board had throttled before the run (" + causes(earlier)
                    + "), and may have again: its firmware tells only of the first time. Reboot to be sure.");
        }
        return Optional.empty();
    }

    public String summary() {
        return String.join(
                ", ",
                celsius == null ? "temperature unknown" : String.format(Locale.ROOT, "%.1f °C", celsius),
                megahertz == null ? "clock unknown" : megahertz + " MHz",
                throttleFlags == null
                        ? "throttling unknown"
                        : "throttle flags 0x" + Integer.toHexString(throttleFlags));
    }

    private static String causes(int flags) {
        List<String> causes = new ArrayList<>();
        for (int bit = 0; bit < CAUSES.size(); bit++) {
            if ((flags >>> bit & 1) != 0) {
                causes.add(CAUSES.get(bit));
            }
        }
        return String.join(", ", causes);
    }

    /** The flags in hexadecimal. Not every model has the file, and not every user may run the program. */
    private static Optional<String> askFirmware(Path root) {
        return SystemFiles.read(root.resolve("sys/devices/platform/soc/soc:firmware/get_throttled"))
                .or(() -> run(root.resolve("usr/bin/vcgencmd")))
                .map(text -> text.replaceFirst("^(throttled=)?(0x)?", ""));
    }

    private static Optional<String> run(Path vcgencmd) {
        if (!Files.isExecutable(vcgencmd)) {
            return Optional.empty();
        }
        try {
            Process process = new ProcessBuilder(vcgencmd.toString(), "get_throttled").start();
            if (!process.waitFor(VCGENCMD_TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
                process.destroyForcibly();
                return Optional.empty();
            }
            return Optional.of(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip());
        } catch (IOException e) {
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }

    private static Optional<Long> number(Optional<String> text, int radix) {
        try {
            return text.map(digits -> Long.parseLong(digits, radix));
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }
}

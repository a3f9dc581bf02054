package dev.pith.bench.board;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The kernel's small text files, any of which a board may lack or refuse. */
final class SystemFiles {
    private SystemFiles() {}

    static Optional<String> read(Path file) {
        try {
            // Strings in the device tree end with a NUL, which trim removes.
            String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8).trim();
            return text.isEmpty() ? Optional.empty() : Optional.of(text);
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}

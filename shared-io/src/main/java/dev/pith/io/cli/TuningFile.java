package dev.pith.io.cli;

import dev.pith.codec.bits.Variants;
import dev.pith.codec.frame.FrameDecoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.slf4j.LoggerFactory;

/** The codec's variants that {@code pith bench --tune} found fastest here, as system properties. They change only speed. */
public final class TuningFile {
    private static final String VERSION = "version = 1";
    private static final int MAX_BYTES = 4096;
    private static final Path SYSTEM = Path.of("/etc/pith/tuning.properties");

    /** The only properties that the file can set. */
    private static final List<String> KEYS = List.of(FrameDecoder.TABLE_BITS_PROPERTY, Variants.LATTICE_CHECK);

    private TuningFile() {}

    /** Sets what the first of the {@link #places} holds, but for properties that are set already. */
    public static void apply() {
        for (Path file : places()) {
            if (Files.isRegularFile(file)) {
                try {
                    read(file).forEach(System.getProperties()::putIfAbsent);
                } catch (IOException | IllegalArgumentException e) {
                    LoggerFactory.getLogger(TuningFile.class)
                            .warn(
                                    "{} is not used: {}. Run 'pith bench --tune' again, or delete it.",
                                    file,
                                    e.getMessage());
                }
                return;
            }
        }
    }

    /** Where this user can put the file: for the whole machine if that is allowed. */
    public static Path placeToWrite() {
        List<Path> places = places();
        boolean isForAll =
                places.contains(SYSTEM) && Files.isWritable(SYSTEM.getParent()) && !Files.exists(places.get(0));
        return isForAll ? SYSTEM : places.get(0);
    }

    public static void write(Path file, Map<String, String> properties) throws IOException {
        StringBuilder text = new StringBuilder("# Written by 'pith bench --tune'. It changes speeds, and no bytes.\n");
        text.append(VERSION).append('\n');
        properties.forEach((key, value) -> text.append(key + " = " + value + "\n"));
        Files.createDirectories(file.toAbsolutePath().getParent());
        Files.writeString(file, text);
    }

    static Map<String, String> read(Path file) throws IOException {
        Properties found = new Properties();
        try (InputStream in = Files.newInputStream(file)) {
            found.load(new ByteArrayInputStream(in.readNBytes(MAX_BYTES)));
        }
        if (!VERSION.equals("version = " + found.getProperty("version", "").strip())) {
            throw new IOException("it lacks the line '" + VERSION + "'");
        }
        Map<String, String> properties = new TreeMap<>();
        for (String key : KEYS) {
            if (found.containsKey(key)) {
                properties.put(key, found.getProperty(key).strip());
            }
        }
        return properties;
    }

    private static List<Path> places() {
        String named = System.getenv("PITH_TUNING");
        return named != null && !named.isEmpty()
                ? List.of(Path.of(named))
                : List.of(Path.of(System.getProperty("user.home"), ".config/pith/tuning.properties"), SYSTEM);
    }
}

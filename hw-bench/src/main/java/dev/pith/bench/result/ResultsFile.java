package dev.pith.bench.result;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Results as JSON. Fields may be added within a format version, and readers pass over those they do not know. */
public final class ResultsFile {
    private static final ObjectMapper JSON = new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);

    private ResultsFile() {}

    public static void write(Results results, Path file) throws IOException {
        Files.writeString(file, JSON.writerWithDefaultPrettyPrinter().writeValueAsString(results) + "\n");
    }

    public static Results read(Path file) throws IOException {
        String remedy = file + " is not the JSON of a 'pith bench' run. Name a file that --json wrote.";
        if (Files.isDirectory(file)) {
            throw new UserException(remedy);
        }
        try (InputStream in = Files.newInputStream(file)) {
            JsonNode tree = JSON.readTree(in);
            int version = tree.path("format_version").asInt();
            if (version > Results.FORMAT_VERSION) {
                throw new UserException(file + " has format version " + version + ", but this Pith reads only up to "
                        + Results.FORMAT_VERSION + ". Upgrade it.");
            }
            if (version < 1) {
                throw new UserException(remedy);
            }
            return JSON.treeToValue(tree, Results.class);
        } catch (JacksonException e) {
            throw new UserException(remedy, e);
        }
    }
}

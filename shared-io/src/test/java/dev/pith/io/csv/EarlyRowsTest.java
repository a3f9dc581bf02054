package dev.pith.io.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.io.csv.reader.BatchSink;
import dev.pith.io.csv.reader.CsvReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** Rows that are made during the survey must be those of a second pass, or be disowned. */
class EarlyRowsTest {
    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ts;a   | 17104284%02d;1.5        | 1710428499;2.5         | true
            ts;a   | 17104284%02d;1,500      | 1710428499;2,5         | true
            ts;a   | 17104284%02d;on         | 1710428499;off         | true
            ts;a   | 17104284%02d;1          | 1710428499;n/a         | true
            ts;a   | 17104284%02d;1          | Total;500              | true
            ts;a   | 17104284%02d;1          | 1710428499;2.5         | false
            ts;a   | 17104284%02d;1          | 1710428499;ERR         | false
            ts;a   | 17104284%02d;1.500      | 1710428499;2,5         | false
            ts;a   | 17104284%02d;1          | 1710428499.000001;2    | false
            ts;a;b | 17104284%02d;1;         | 1710428499;2;idle      | false
            date;a | 01.02.2024 10:00:%02d;1 | 01.13.2024 10:00:00;1  | false
            """)
    void aLastLineConfirmsOrDisownsThem(String header, String row, String last, boolean confirmed) throws IOException {
        String rows = IntStream.range(0, 500)
                .mapToObj(i -> row.formatted(i / 10) + "\n")
                .collect(Collectors.joining());
        Path file = Files.writeString(folder.resolve("log.csv"), header + "\n" + rows + last + "\n");
        CsvOptions options = new CsvOptions();
        new CommandLine(options).parseArgs("--skip-bad-lines");
        Kept early = new Kept();
        try (CsvReader reader = CsvReader.open(file, options, share -> {}, early)) {
            assertEquals(confirmed, reader.hasDelivered(), reader.summary());
            if (confirmed) {
                ByteArrayOutputStream out = new ByteArrayOutputStream();
                CsvWriter writer = new CsvWriter(out, reader.schema());
                for (Rows batch : early.batches) {
                    writer.write(batch);
                }
                writer.flush();
                Table.read(file, "--skip-bad-lines").is(out.toString(StandardCharsets.UTF_8));
            }
        }
    }

    private static final class Kept implements BatchSink {
        final List<Rows> batches = new ArrayList<>();

        @Override
        public Rows begin(StreamSchema schema) {
            return new Rows(schema, 64);
        }

        @Override
        public Rows exchange(Rows filled) {
            batches.add(filled);
            return begin(filled.schema());
        }
    }
}

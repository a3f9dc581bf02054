package dev.pith.io.csv;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.frame.ValueType;
import dev.pith.io.cli.UserException;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Reads a CSV file in the normal form as batches of rows. A first pass settles each column's type. */
public final class CsvReader implements Closeable {
    private final BufferedReader lines;
    private final StreamSchema schema;
    private final long rowCount;

    private CsvReader(Path file, StreamSchema schema, long rowCount) throws IOException {
        this.schema = schema;
        this.rowCount = rowCount;
        lines = Files.newBufferedReader(file);
        lines.readLine();
    }

    /** Surveys the file and stands before its first row. The stream is named after the file. */
    public static CsvReader open(Path file) throws IOException {
        try (BufferedReader in = Files.newBufferedReader(file)) {
            String[] names = String.valueOf(in.readLine()).split(",", -1);
            TimeUnit unit = switch (names[0]) {
                case "time" -> TimeUnit.MILLISECONDS;
                case "time_us" -> TimeUnit.MICROSECONDS;
                case "time_ns" -> TimeUnit.NANOSECONDS;
                default -> throw new UserException(file + " does not start with a time column. Add one.");
            };
            boolean[] doubles = new boolean[names.length];
            boolean[] inexact = new boolean[names.length];
            long rowCount = 0;
            for (String line = in.readLine(); line != null; line = in.readLine(), rowCount++) {
                String[] cells = line.split(",", -1);
                if (cells.length != names.length) {
                    throw new UserException("Line " + (rowCount + 2) + " of " + file + " is damaged. Mend it.");
                }
                for (int i = 1; i < cells.length; i++) {
                    boolean whole = isWhole(cells[i]);
                    doubles[i] |= !cells[i].isEmpty() && !whole;
                    inexact[i] |= whole
                            && cells[i].length() > 15
                            && new BigDecimal(cells[i]).compareTo(new BigDecimal(Double.parseDouble(cells[i]))) != 0;
                }
            }
            List<Channel> channels = new ArrayList<>();
            for (int i = 1; i < names.length; i++) {
                if (doubles[i] && inexact[i]) {
                    throw new UserException("Column " + names[i] + " mixes fractions with huge integers. Split it.");
                }
                String name = SpreadsheetText.unguard(names[i]);
                channels.add(doubles[i] ? Channel.ofDouble(name, "") : Channel.ofInteger(name, ""));
            }
            String stream = file.getFileName().toString().replaceFirst("(?<=.)\\.[^.]*$", "");
            return new CsvReader(file, new StreamSchema(stream, unit, channels), rowCount);
        }
    }

    public StreamSchema schema() {
        return schema;
    }

    public long rowCount() {
        return rowCount;
    }

    /** Clears the batch, fills it with the next rows, and returns false if there were none left. */
    public boolean read(Rows rows) throws IOException {
        rows.clear();
        for (String line; !rows.isFull() && (line = lines.readLine()) != null; ) {
            String[] cells = line.split(",", -1);
            int row = rows.append(Long.parseLong(cells[0]));
            for (int i = 1; i < cells.length; i++) {
                if (cells[i].isEmpty()) {
                    continue;
                }
                if (schema.channels().get(i - 1).type() == ValueType.DOUBLE) {
                    rows.setDouble(row, i - 1, Double.parseDouble(cells[i]));
                } else {
                    rows.setLong(row, i - 1, Long.parseLong(cells[i]));
                }
            }
        }
        return rows.size() > 0;
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }

    private static boolean isWhole(String cell) {
        try {
            return !cell.isEmpty() && cell.indexOf('.') < 0 && (Long.parseLong(cell) != 0 || cell.charAt(0) != '-');
        } catch (NumberFormatException e) {
            return false;
        }
    }
}

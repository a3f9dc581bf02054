package dev.pith.codec.frame;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class RowsTest {
    private static final Channel CELSIUS = Channel.ofDecimal("température", "°C", 2);
    private static final StreamSchema SCHEMA = schema("room", CELSIUS, Channel.ofDouble("light", "lx"));

    private final Rows rows = new Rows(SCHEMA, 3);

    @Test
    void aValueIsMissingUntilItIsSet() {
        int row = rows.append(5);
        assertEquals(1, rows.missingCount(0));
        rows.setLong(row, 0, 2134);
        assertEquals(21.34, rows.getDouble(row, 0));
        assertEquals(0, rows.missingCount(0));
        assertTrue(rows.isMissing(row, 1));
        assertSays("Ask isMissing", () -> rows.getDouble(row, 1));
    }

    @Test
    void wholeColumnsGoInAndOut() {
        rows.append(new long[] {0, 7, 8, 9}, 1, 3);
        rows.setDoubles(1, 1, new double[] {1.5, 2.5}, 0, 2);
        rows.setLongs(0, 0, new long[] {1, 2, 3}, 0, 3);
        long[] longs = new long[3];
        rows.getTimes(longs, 0);
        assertArrayEquals(new long[] {7, 8, 9}, longs);
        rows.getLongs(0, longs, 0);
        assertArrayEquals(new long[] {1, 2, 3}, longs);
        assertEquals(1, rows.missingCount(1));
        assertEquals(2.5, rows.getDouble(2, 1));
    }

    @Test
    void misuseNamesTheRemedy() {
        FrameEncoder encoder = new FrameEncoder(SCHEMA, 0, EncoderOptions.defaults());
        assertSays("seals 1 to 1024 rows", () -> encoder.seal(rows, new byte[1000], 0));
        rows.append(new long[3], 0, 3);
        assertSays("Seal and clear", () -> rows.append(0));
        assertSays("holds longs", () -> rows.setDouble(0, 0, 1));
        assertSays("maxFrameLength", () -> encoder.seal(rows, new byte[10], 0));
        Rows other = new Rows(schema("room", CELSIUS), 1);
        other.append(0);
        assertSays("do not have the channels", () -> encoder.seal(other, new byte[1000], 0));
    }

    @Test
    void aSchemaThatCouldNotBeSentOrServedIsRefused() {
        assertSays("Rename one", () -> schema("room", CELSIUS, CELSIUS));
        assertSays("1 to 512", () -> schema("room"));
        assertSays("another name", () -> schema("..", CELSIUS));
        assertSays("control character", () -> schema("a\nb", CELSIUS));
        assertSays("1 to 128", () -> Channel.ofDouble("é".repeat(65), ""));
        assertSays("finite", () -> CELSIUS.withMaxError(Double.NaN));
    }

    private static StreamSchema schema(String name, Channel... channels) {
        return new StreamSchema(name, TimeUnit.SECONDS, List.of(channels));
    }

    private static void assertSays(String words, Executable call) {
        String message = assertThrows(RuntimeException.class, call).getMessage();
        assertTrue(message.contains(words), message);
    }
}

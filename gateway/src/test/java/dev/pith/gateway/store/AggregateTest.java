package dev.pith.gateway.store;

import static dev.pith.gateway.store.Sender.counting;
import static dev.pith.gateway.store.Sender.doubles;
import static dev.pith.gateway.store.Sender.integers;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.pith.gateway.query.Aggregate;
import dev.pith.gateway.query.AggregateQuery;
import dev.pith.gateway.query.QueryException;
import dev.pith.gateway.query.QueryException.Fault;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.query.Window;
import dev.pith.gateway.store.read.Aggregator;
import dev.pith.gateway.store.read.Catalog;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(StoreFixture.Engine.class)
class AggregateTest extends StoreFixture {
    AggregateTest(Engine engine) {
        super(engine);
    }

    @Test
    void nansAndInfinitiesAreCountedAndSpoilNothing() throws IOException {
        double[] values = {Double.NaN, 1, Double.POSITIVE_INFINITY, 3, Double.NEGATIVE_INFINITY};
        Aggregate window = onlyWindow(sender("pi").send(doubles(START, values)), "x");

        assertEquals(
                new Aggregate(
                        START,
                        START + HOUR,
                        2,
                        3,
                        1.0,
                        3.0,
                        4.0,
                        2,
                        Math.sqrt(2),
                        1.0,
                        3.0,
                        START + 1,
                        START + 3,
                        2.0,
                        false),
                window);
    }

    @Test
    void countersBeyondADoublesReachStayExact() throws IOException {
        Aggregate window = onlyWindow(sender("pi").send(counting(START, 1, Long.MAX_VALUE - 2, 3)), "n");

        assertEquals(BigDecimal.valueOf(Long.MAX_VALUE - 2), window.min());
        assertEquals(new BigDecimal("27670116110564327418"), window.sum());
        assertEquals(BigDecimal.valueOf(2), window.increase());
        assertEquals(1, window.stddev());
        assertEquals(
                BigDecimal.valueOf(Long.MAX_VALUE),
                readings.streams("pi").get(0).channels().get(0).latest().value());
    }

    @Test
    void negativeZeroAndNeighbouringDoublesAreToldApart() throws IOException {
        Aggregate window = onlyWindow(sender("pi").send(doubles(START, 0.0, -0.0, Math.nextUp(1.0), 1.0)), "x");

        assertEquals(
                List.of(-0.0, Math.nextUp(1.0), 0.0, 1.0),
                List.of(window.min(), window.max(), window.first(), window.last()));
    }

    @Test
    void aSumLosesNothingToCancellationOrOverflow() throws IOException {
        double most = Double.MAX_VALUE;
        Aggregate window =
                onlyWindow(sender("pi").send(doubles(START, most, most, Double.MIN_VALUE, -most, -most)), "x");

        assertEquals(Double.MIN_VALUE, window.sum());
        assertEquals(most, window.stddev());
    }

    @Test
    void eachRowCountsOnceOnDaysOfTwentyThreeAndTwentyFiveHours() throws IOException {
        sender("pi")
                .send(counting(millis("2026-03-27T23:00:00Z"), 60_000, 0, (24 + 23 + 24) * 60))
                .send(counting(millis("2026-10-23T22:00:00Z"), 60_000, 0, (24 + 25 + 24) * 60))
                .end();
        store.catchUp();

        assertEquals(List.of(1440L, 1380L, 1440L, 1440L, 1500L, 1440L), counts("1d"));
        assertEquals(List.of(60L), counts("1h").stream().distinct().toList());
        assertEquals(144, counts("1h").size());
    }

    @Test
    void anIncreaseCountsFromTheValueBeforeTheRangeAndAcrossResets() throws IOException {
        long[] after = {107, 110, 4, 6};
        Sender pi = sender("pi").send(counting(START, 1, 99, 2)).end();
        pi.send(doubles(START + HOUR, 5)).end();
        pi.send(integers(START + 2 * HOUR, 1, 4, row -> after[row]));
        store.catchUp();

        List<Aggregate> windows = readings.aggregate(query("1h", new TimeRange(START + 2 * HOUR, Long.MAX_VALUE)));

        assertEquals(BigDecimal.valueOf(7 + 3 + 4 + 2), windows.get(0).increase());
    }

    @Test
    void aSmallDipIsJitterWithinAFrameAndAcrossRuns() throws IOException {
        long[] readings = {1_342_370, 1_342_372, 1_342_371, 1_342_375};
        Sender whole = sender("whole").send(integers(START, 1, 4, row -> readings[row]));
        Sender split = sender("split")
                .send(integers(START, 1, 2, row -> readings[row]))
                .end();
        split.send(integers(START + 2, 1, 2, row -> readings[row + 2]));

        assertEquals(BigDecimal.valueOf(5), onlyWindow(whole, "n").increase());
        assertEquals(BigDecimal.valueOf(5), onlyWindow(split, "n").increase());
        assertEquals(
                -10.0 + 80,
                onlyWindow(sender("edge").send(doubles(START, 100, 90, 80)), "x")
                        .increase());
    }

    @Test
    void longWindowsAreAnsweredFromSummariesAlone() throws IOException {
        sender("pi").send(counting(START, 1_000, 0, 20_000)).end();
        List<Aggregate> unpacked = aggregate("pi", "n", "1h", "Asia/Kolkata");
        store.catchUp();
        store.database().write(sql -> sql.update("DELETE FROM packed"));

        assertEquals(unpacked, aggregate("pi", "n", "1h", "Asia/Kolkata"));
    }

    @Test
    void aQueryPastALimitIsRefused() throws IOException {
        Sender pi = sender("pi");
        pi.rowsPerFrame = 10_000;
        pi.send(integers(START, 1_000, Aggregator.MAX_WINDOWS + 1, row -> 0));
        Catalog.Stream stream = new Catalog(store.database(), InstantSource.system()).stream("pi", Sender.STREAM);

        assertFault(Fault.TOO_LARGE, () -> aggregate("pi", "n", "1s", null));
        assertFault(
                Fault.TOO_LARGE,
                () -> new Aggregator(store.database(), query("1d", TimeRange.ALL), 50_000).add(stream));
    }

    @Test
    void theOpenBlocksOfAFleetDoNotCountAgainstTheLimit() throws IOException {
        Catalog catalog = new Catalog(store.database(), InstantSource.system());
        Aggregator aggregator = new Aggregator(store.database(), query("1d", TimeRange.ALL), 2_500);
        sender("a").send(counting(START, 1_000, 0, 1_500));
        sender("b").send(counting(START, 1_000, 0, 1_500));

        aggregator.add(catalog.stream("a", Sender.STREAM));
        aggregator.add(catalog.stream("b", Sender.STREAM));

        assertEquals(
                3_000, aggregator.results().stream().mapToLong(Aggregate::count).sum());
    }

    @Test
    void unknownNamesAreNotFoundWhateverTheyHold() throws IOException {
        sender("pi").send(counting(START, 1, 0, 1));

        for (String name : List.of("", "other", "%", "pi\0", "' OR 1=1 --")) {
            assertFault(Fault.NOT_FOUND, () -> readings.device(name));
            assertFault(Fault.NOT_FOUND, () -> readings.rows("pi", name, TimeRange.ALL));
            assertFault(Fault.NOT_FOUND, () -> aggregate(name, "n", "1h", null));
            assertFault(Fault.NOT_FOUND, () -> aggregate(null, name, "1h", null));
        }
    }

    /** The one window, which must be the same from frames and from summaries. */
    private Aggregate onlyWindow(Sender sender, String channel) throws IOException {
        List<Aggregate> unpacked = aggregate(sender.name, channel, "1h", null);
        sender.end();
        store.catchUp();
        assertEquals(unpacked, aggregate(sender.name, channel, "1h", null));
        assertEquals(1, unpacked.size());
        return unpacked.get(0);
    }

    private List<Long> counts(String window) {
        return aggregate("pi", "n", window, "Europe/Berlin").stream()
                .map(Aggregate::count)
                .toList();
    }

    private static AggregateQuery query(String window, TimeRange range) {
        return new AggregateQuery("pi", Sender.STREAM, "n", Window.parse(window, null), range);
    }

    private static long millis(String time) {
        return Instant.parse(time).toEpochMilli();
    }

    private static void assertFault(Fault fault, Executable question) {
        assertEquals(fault, assertThrows(QueryException.class, question).fault());
    }
}

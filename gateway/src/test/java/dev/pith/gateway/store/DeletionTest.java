package dev.pith.gateway.store;

import static dev.pith.gateway.store.Sender.counting;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.gateway.query.Aggregate;
import dev.pith.gateway.query.ChannelInfo;
import dev.pith.gateway.query.Feed;
import dev.pith.gateway.query.StreamInfo;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.store.maintenance.Eraser;
import dev.pith.gateway.store.sql.Replica;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(StoreFixture.Engine.class)
class DeletionTest extends StoreFixture {
    DeletionTest(Engine engine) {
        super(engine);
    }

    @Test
    void anyRangeGoesExactlyWhileTheStreamGoesOnAndNoOutputSkipsARow() throws IOException {
        Random random = new Random(1);
        Sender pi = sender("pi");
        Feed output = readings.resume("out");
        Set<String> forwarded = new HashSet<>();
        for (int round = 0; round < 6; round++) {
            // Each round overlaps the times of the one before, as after a clock that was set back.
            pi.send(counting(START + round * 1_000_000L, 1_000, round * 10_000L, 1_550));
            if (round % 3 == 1) {
                store.catchUp();
            }
            forwarded.addAll(Lines.of(output.poll(700)));
            output.commit();
            long from = START + random.nextInt(1_000_000 * (round + 1));
            TimeRange range = new TimeRange(from, from + 1 + random.nextInt(1_500_000));
            int before = pi.sent.size();
            pi.sent.removeIf(line -> range.contains(timeOf(line)));

            Eraser eraser = store.devices().eraser("pi", null, range);
            assertEquals(
                    before - pi.sent.size(),
                    eraser.survey().stream().mapToLong(Eraser.Finding::rows).sum());
            assertEquals(before - pi.sent.size(), eraser.erase());

            assertEquals(pi.sent, stored("pi"));
            assertEquals(pi.sent.size(), aggregate("pi", "n", "1d", null).get(0).count());
            StreamInfo stream = readings.streams("pi").get(0);
            assertEquals(pi.sent.size(), stream.rows());
            assertEquals(pi.sent.size(), stream.channels().get(0).values());
        }
        forwarded.addAll(FeedTest.drain(output));
        assertTrue(forwarded.containsAll(pi.sent));
        store.catchUp();
        if (engine == Engine.POSTGRESQL) {
            assertEquals(
                    pi.sent.size(),
                    store.database()
                            .<Long>read(sql -> sql.number("SELECT sum(count) FROM summaries"))
                            .intValue());
        }
    }

    @Test
    void deletingTheNewestRowsBringsBackTheValueAndTimeBeforeThem() throws IOException {
        sender("pi").send(counting(START, 1_000, 0, 3_500));

        store.devices()
                .eraser("pi", Sender.STREAM, new TimeRange(START + 100_000, Long.MAX_VALUE))
                .erase();

        StreamInfo stream = readings.streams("pi").get(0);
        assertEquals(START + 99_000, stream.lastMillis());
        assertEquals(
                new ChannelInfo.Latest(START + 99_000, BigDecimal.valueOf(99)),
                stream.channels().get(0).latest());
    }

    @Test
    void aDeletedStreamIsGoneUntilItsDeviceSendsMore() throws IOException {
        Sender pi = sender("pi").send(counting(START, 1_000, 0, 2_550));

        store.devices().eraser("pi", Sender.STREAM, TimeRange.ALL).erase();

        assertEquals(List.of(), readings.streams("pi"));
        assertEquals(0, readings.device("pi").rows());
        pi.sent.clear();
        pi.send(counting(START + HOUR, 1_000, 0, 200)).end();
        assertEquals(pi.sent, stored("pi"));
        assertEquals(START + HOUR, readings.streams("pi").get(0).firstMillis());
        store.catchUp();
        assertEquals(0, count("frame"));
    }

    @Test
    void whereOnlySummariesAreLeftThoseWhollyInTheRangeGo() throws IOException {
        reopen("keep-rows = '1d'");
        sender("pi").send(Sender.noise(START, 60_000, 300)).end();
        store.catchUp();
        pass(Duration.ofDays(2));
        store.catchUp();

        assertEquals(
                120,
                store.devices()
                        .eraser("pi", null, new TimeRange(START + HOUR / 2, START + 3 * HOUR))
                        .erase());

        assertEquals(
                List.of(START, START + 3 * HOUR, START + 4 * HOUR),
                aggregate("pi", "n", "1h", null).stream()
                        .map(Aggregate::startMillis)
                        .toList());
    }

    @Test
    void aDeletedDeviceLeavesNothingInAnyTableAndOthersAreUntouched() throws IOException {
        Sender pi = sender("pi").send(counting(START, 1_000, 0, 3_500));
        sender("shed").send(counting(START, 1_000, 0, 3_500));
        store.catchUp();
        FeedTest.drain(readings.resume("out"));

        assertEquals(3_500, store.devices().delete("shed"));
        assertEquals(pi.sent, stored("pi"));
        store.devices().rename("pi", "renamed");
        store.devices().delete("renamed");
        pass(Duration.ofDays(8));
        store.catchUp();

        for (Replica.Table table : Replica.TABLES) {
            assertEquals(table.name().equals("feed") ? 1 : 0, count(table.name()), table.name());
        }
    }

    private static long timeOf(String line) {
        return Long.parseLong(line.substring(0, line.indexOf(' ')));
    }
}

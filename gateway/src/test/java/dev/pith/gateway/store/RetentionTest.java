package dev.pith.gateway.store;

import static dev.pith.gateway.store.Sender.counting;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.gateway.query.Aggregate;
import dev.pith.gateway.query.Feed;
import dev.pith.gateway.store.block.Job;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@EnumSource(StoreFixture.Engine.class)
class RetentionTest extends StoreFixture {
    RetentionTest(Engine engine) {
        super(engine);
    }

    @Test
    void byDefaultNothingIsDeleted() throws IOException {
        Sender pi = sender("pi").send(counting(START, 1, 0, 10)).end();
        after(0);
        after(10_000);

        assertEquals(pi.sent, stored("pi"));
    }

    @Test
    void summariesThatAwaitTheirRepairGetItBeforeTheirRowsGo() throws IOException {
        reopen("keep-rows = '1d'");
        sender("other").send(counting(START, 1, 500, 10)).end();
        after(0);
        sender("pi").send(counting(START, 1, 0, 10)).end();
        after(0);
        List<Aggregate> hours = aggregate("pi", "n", "1h", null);
        store.database().write(sql -> {
            long block = sql.number("SELECT max(id) FROM block");
            sql.update("UPDATE summary SET parts = (SELECT parts FROM summary WHERE block_id <> ?)", block);
            Job.SUMMARIZE.schedule(sql, block, START + 1_000 * HOUR);
        });

        after(2);

        assertEquals(List.of(), stored("pi"));
        assertEquals(hours, aggregate("pi", "n", "1h", null));
    }

    @Test
    void rowsGoFirstAndTheirSummariesStillAnswerForHours() throws IOException {
        reopen("keep-rows = '7d'\nkeep-summaries = '30d'");
        Sender pi = sender("pi").send(Sender.noise(0, 60_000, 3_000)).end();
        List<Aggregate> hours = aggregate("pi", "n", "1h", null);
        after(0);
        after(6);
        assertEquals(pi.sent, stored("pi"), "age counts from arrival, however old the rows say that they are");

        after(2);
        assertEquals(List.of(), stored("pi"));
        assertEquals(hours, aggregate("pi", "n", "1h", null));
        List<Aggregate> minutes = aggregate("pi", "n", "1m", null);
        assertTrue(minutes.stream().allMatch(Aggregate::coarse));
        assertEquals(3_000, minutes.stream().mapToLong(Aggregate::count).sum());

        pi.send(counting(START, 1, 3_000, 5));
        after(23);
        assertEquals(1, aggregate("pi", "n", "1h", null).size());
        assertEquals(START, readings.streams("pi").get(0).firstMillis());
        assertEquals(pi.sent.subList(3_000, 3_005), FeedTest.drain(readings.resume("new")));
    }

    @Test
    void rowsWaitForAnOutputThatIsBehindButNotForOneThatWasRemoved() throws IOException {
        reopen("keep-rows = '1d'");
        Sender pi = sender("pi").send(counting(START, 1, 0, 10)).end();
        Feed slow = readings.resume("slow");
        slow.poll(1);
        readings.resume("removed").poll(1);
        after(0);

        after(5);
        assertEquals(pi.sent, FeedTest.drain(slow));
        after(1);
        assertEquals(pi.sent, stored("pi"));
        after(2);
        assertEquals(List.of(), stored("pi"));
    }

    @Test
    void aGatewayThatBootedIn1970DeletesNothingWhenItsClockIsSet() throws IOException {
        reopen("keep-rows = '1d'");
        nowMillis.set(HOUR);
        Sender pi = sender("pi").send(counting(START, 1, 0, 10)).end();
        after(0);

        nowMillis.set(START);
        after(0);
        assertEquals(pi.sent, stored("pi"));
        after(2);
        assertEquals(List.of(), stored("pi"));
    }

    @Test
    void summariesCannotBeSetToGoBeforeTheirRows() {
        for (String toml : List.of("keep-summaries = '1d'", "keep-rows = '2d'\nkeep-summaries = '1d'")) {
            String message =
                    assertThrows(UserException.class, () -> settings(toml)).getMessage();
            assertTrue(message.contains("Set keep-rows"), message);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {100, 1_000, 60_000, 600_000, 3_600_000, 86_400_000})
    void summariesNeverTakeAllTheSpaceThatTheirRowsFree(long stepMillis) throws IOException {
        reopen("keep-rows = '1d'");
        sender("noisy").send(Sender.noise(START, stepMillis, 2_000)).end();
        sender("steady").send(counting(START, stepMillis, 0, 2_000)).end();
        after(0);
        long rowBytes = bytes("bytes", "packed");
        long summaryBytes = bytes("parts", "summary");

        after(2);

        assertEquals(0, count("packed"));
        assertTrue(bytes("parts", "summary") <= summaryBytes + rowBytes * 3 / 4);
        for (String device : List.of("noisy", "steady")) {
            assertEquals(
                    2_000,
                    aggregate(device, "n", "1d", null).stream()
                            .mapToLong(Aggregate::count)
                            .sum());
        }
    }

    @Test
    void aReadingAMinuteThatWasParsedFromDecimalsKeepsItsHours() throws IOException {
        reopen("keep-rows = '1d'");
        Random random = new Random(1);
        Rows rows = new Rows(Sender.schema(Channel.ofDouble("x", "")), 1_440);
        for (int row = 0, hundredths = 2_000; row < 1_440; row++, hundredths += random.nextInt(9) - 4) {
            rows.setDouble(rows.append(START + row * 60_000L), 0, hundredths / 100.0);
        }
        sender("pi").send(rows).end();
        List<Aggregate> before = aggregate("pi", "x", "1h", null);
        after(0);

        after(2);

        List<Aggregate> hours = aggregate("pi", "x", "1h", null);
        assertEquals(List.of(), stored("pi"));
        assertEquals(24, hours.size());
        for (int i = 0; i < hours.size(); i++) {
            assertEquals(before.get(i).min().doubleValue(), hours.get(i).min().doubleValue());
            assertEquals(before.get(i).sum().doubleValue(), hours.get(i).sum().doubleValue(), 1e-12);
            assertEquals(before.get(i).stddev(), hours.get(i).stddev(), 1e-12);
        }
    }

    private long bytes(String column, String table) {
        return store.database().read(sql -> sql.number("SELECT sum(length(" + column + ")) FROM " + table));
    }

    private void after(int days) {
        pass(Duration.ofDays(days));
        store.catchUp();
    }
}

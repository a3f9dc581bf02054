package dev.pith.gateway.store;

import static dev.pith.gateway.store.Sender.counting;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.gateway.query.ChannelInfo;
import dev.pith.gateway.query.ChannelPath;
import dev.pith.gateway.query.DataUse;
import dev.pith.gateway.query.DeviceStatus;
import dev.pith.gateway.query.DeviceStatus.Presence;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.store.write.IngestStore.Contact;
import dev.pith.gateway.store.write.IngestStore.Transaction;
import dev.pith.io.protocol.FailingInput;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.LatestRows;
import dev.pith.io.protocol.SendMode;
import dev.pith.io.protocol.TaggedFields;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What the gateway makes of a device's silence, its inputs and its rows' times. */
@ParameterizedClass
@EnumSource(StoreFixture.Engine.class)
class DeviceStatusTest extends StoreFixture {
    private static final TaggedFields ON_INTERVAL =
            TaggedFields.NONE.with(FieldTag.SEND_MODE, SendMode.INTERVAL.code());

    DeviceStatusTest(Engine engine) {
        super(engine);
    }

    @Test
    void aSlowDeviceIsLateMinutesAfterItsMessageWasDue() throws IOException {
        flush(sender("pi"), 10, 6 * 3600, ON_INTERVAL);

        assertEquals(START + 6 * HOUR, status().nextDueMillis());
        assertEquals(Presence.ONLINE, presenceAfter(Duration.ofHours(6).plusMinutes(5)));
        assertEquals(Presence.LATE, presenceAfter(Duration.ofMinutes(1)));
        assertEquals(Presence.OFFLINE, presenceAfter(Duration.ofMinutes(27)));
    }

    @Test
    void aQuietInputsValueTurnsStaleHoweverLongItsDeviceAsksToBeWaitedFor() throws IOException {
        TaggedFields eachFlush = TaggedFields.NONE.with(FieldTag.SEND_MODE, SendMode.EACH_FLUSH.code());
        Sender pi = sender("pi");
        for (int row = 0; row < 3; row++) {
            pass(Duration.ofMinutes(5));
            flush(pi, 1, 300, eachFlush);
        }
        pass(Duration.ofSeconds(376));
        hear(1504, eachFlush);
        assertFalse(isStale());

        assertEquals(Presence.ONLINE, presenceAfter(Duration.ofMinutes(11)));
        assertTrue(isStale());
    }

    @Test
    void aValueOfALongFlushIsNotStaleBeforeTheNextIsDue() throws IOException {
        flush(sender("pi"), 600, 600, TaggedFields.NONE.with(FieldTag.SEND_MODE, SendMode.EACH_FLUSH.code()));
        pass(Duration.ofMinutes(9));
        assertFalse(isStale());
    }

    @Test
    void aFailingInputIsThatOfEachStreamIntoWhichItIsSplit() throws IOException {
        byte[] failing = FailingInput.encode(List.of(new FailingInput("radio", "")), 99);
        flush(sender("pi"), 1, 10, ON_INTERVAL.with(FieldTag.FAILING_INPUTS, failing));
        assertTrue(status().isFailing("radio.Probe-T.17"));
        assertFalse(status().isFailing("radios"));
    }

    @Test
    void aRowSentAheadIsNotTheLatestIfItIsMisdatedOrDeleted() throws IOException {
        sender("pi").send(counting(START - HOUR, 1, 5, 1));
        Rows misdated = counting(START + 9_000 * HOUR, 1, 66, 1);
        hear(60, ON_INTERVAL.with(FieldTag.LATEST_ROWS, LatestRows.encode(List.of(misdated), 999)));
        assertEquals(BigDecimal.valueOf(5), latest().latest().value());

        hear(60, ON_INTERVAL.with(FieldTag.LATEST_ROWS, LatestRows.encode(List.of(counting(START, 1, 77, 1)), 999)));
        store.devices().eraser("pi", null, new TimeRange(0, 1)).erase();
        assertEquals(BigDecimal.valueOf(77), latest().latest().value());
        store.devices().eraser("pi", null, new TimeRange(START, START + 1)).erase();
        assertEquals(BigDecimal.valueOf(5), latest().latest().value());
    }

    @Test
    void anOldAgentWithASlowInputIsOnlineFromItsFirstRowWhateverItAnnounces() throws IOException {
        Sender pi = sender("pi");
        for (int row = 0; row < 3; row++) {
            flush(pi, 1, 10, TaggedFields.NONE);
            assertEquals(Presence.ONLINE, presenceAfter(Duration.ofMinutes(5)));
        }
        assertEquals(300, status().intervalSeconds());
        assertEquals(Presence.OFFLINE, presenceAfter(Duration.ofMinutes(23)));
    }

    @Test
    void anOldAgentThatAnnouncesItsLastOutageIsNotGivenHours() throws IOException {
        Sender pi = sender("pi");
        flush(pi, 10, 10, TaggedFields.NONE);
        pass(Duration.ofHours(3));
        flush(pi, 10, 3 * 3600, TaggedFields.NONE);

        assertEquals(Presence.OFFLINE, presenceAfter(Duration.ofMinutes(4)));
    }

    @Test
    void anOldAgentsFailingInputComesFromItsHealthUntilThatIsOld() throws IOException {
        Sender pi = sender("pi");
        flush(pi, 10, 10, TaggedFields.NONE);
        pass(Duration.ofSeconds(30));
        pi.send(health(2));
        hear(10, TaggedFields.NONE);

        assertEquals(List.of(new FailingInput(Sender.STREAM, "")), status().failing());
        assertTrue(isStale());
        assertEquals(Presence.ONLINE, presenceAfter(Duration.ofHours(2)), "It has nothing but its health to send");

        pi.send(health(0));
        flush(pi, 10, 10, TaggedFields.NONE);
        assertEquals(List.of(), status().failing());
        assertFalse(isStale());

        pi.send(health(2));
        pass(Duration.ofDays(1));
        flush(pi, 10, 10, TaggedFields.NONE);
        assertEquals(List.of(), status().failing());
    }

    @Test
    void theMonthsFiguresLapseWithTheMonth() throws IOException {
        flush(
                sender("pi"),
                1,
                60,
                ON_INTERVAL
                        .with(FieldTag.MONTH_KILOBYTES, 7_000)
                        .with(FieldTag.FORECAST_KILOBYTES, 12_000)
                        .with(FieldTag.BUDGET_KILOBYTES, 10_000)
                        .with(FieldTag.MONTH_END_DAY, START / (24 * HOUR) + 2));

        assertEquals(new DataUse(7_000_000, 12_000_000, 10_000_000, START + 48 * HOUR, false), status().dataUse());
        assertTrue(status().isOverBudget());
        pass(Duration.ofDays(2));
        assertNull(status().dataUse());
    }

    @Test
    void aRowSentAheadOfTheBacklogIsTheLatestUntilTheBacklogPassesIt() throws IOException {
        Sender pi = sender("pi").send(counting(START - HOUR, 1, 0, 1));
        hear(60, ON_INTERVAL.with(FieldTag.LATEST_ROWS, LatestRows.encode(List.of(counting(START, 1, 77, 1)), 999)));

        assertEquals(new ChannelInfo.Latest(START, BigDecimal.valueOf(77)), latest().latest());
        assertEquals(1, stored("pi").size());
        pi.send(counting(START + 1, 1, 78, 1));
        assertEquals(BigDecimal.valueOf(78), latest().latest().value());
    }

    @Test
    void aRowDated2040DoesNotPinTheTimeOfTheLastRow() throws IOException {
        Sender pi = sender("pi").send(counting(START - 2_000, 1, 0, 1));
        pi.send(counting(Instant.parse("2040-01-01T00:00:00Z").toEpochMilli(), 1, 1, 1));
        pi.send(counting(START - 1_000, 1, 2, 1));

        assertEquals(START - 1_000, latest().stream().lastMillis());
        assertEquals(3, stored("pi").size());
    }

    @Test
    void oneChannelIsPickedOutWhateverTheNames() throws IOException {
        List<String> names = List.of("a", "a\"},{\"name\":\"b", "b", "é\\", "ab");
        Rows rows = new Rows(
                Sender.schema(
                        names.stream().map(name -> Channel.ofInteger(name, "")).toArray(Channel[]::new)),
                1);
        rows.append(START);
        IntStream.range(0, names.size()).forEach(channel -> rows.setLong(0, channel, channel));
        sender("pi").send(rows);

        for (ChannelInfo expected : readings.streams("pi").get(0).channels()) {
            List<ChannelInfo> found = new ArrayList<>();
            readings.streams(
                    new ChannelPath(null, expected.channel().name()), stream -> found.addAll(stream.channels()));
            assertEquals(List.of(expected), found);
        }
    }

    /** Sends the rows of the last seconds, one for each. */
    private void flush(Sender pi, int rows, long intervalSeconds, TaggedFields status) throws IOException {
        pi.send(counting(nowMillis.get() - 1000L * (rows - 1), 1000, 0, rows));
        hear(intervalSeconds, status);
    }

    private void hear(long intervalSeconds, TaggedFields status) throws IOException {
        try (Transaction transaction = store.begin()) {
            transaction.addContact(new Contact("pi", nowMillis.get(), 1, 1, 0, intervalSeconds));
            transaction.updateStatus("pi", status);
            transaction.commit();
        }
    }

    private Rows health(int state) {
        List<Channel> channels = List.of(Channel.ofInteger("rows_dropped", ""), Channel.ofInteger("room.state", ""));
        Rows rows = new Rows(new StreamSchema("health", TimeUnit.MILLISECONDS, channels), 1);
        rows.setLong(rows.append(nowMillis.get()), 1, state);
        return rows;
    }

    private DeviceStatus status() {
        return readings.device("pi");
    }

    private Presence presenceAfter(Duration time) {
        pass(time);
        return status().presence();
    }

    private ChannelPath.Reading latest() {
        return ChannelPath.parse("room/n").latestIn(readings.streams("pi")).orElseThrow();
    }

    private boolean isStale() {
        return status().isStale(latest().stream(), latest().latest().timeMillis());
    }
}

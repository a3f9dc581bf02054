package dev.pith.gateway.store;

import static dev.pith.gateway.store.Sender.counting;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.Rows;
import dev.pith.codec.message.ClockState;
import dev.pith.gateway.query.ChannelInfo;
import dev.pith.gateway.query.DeviceStatus;
import dev.pith.gateway.query.DeviceStatus.Presence;
import dev.pith.gateway.store.write.IngestStore.Contact;
import dev.pith.gateway.store.write.IngestStore.Gap;
import dev.pith.gateway.store.write.IngestStore.Origin;
import dev.pith.gateway.store.write.IngestStore.Transaction;
import dev.pith.io.protocol.TaggedFields;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(StoreFixture.Engine.class)
class DevicesTest extends StoreFixture {
    DevicesTest(Engine engine) {
        super(engine);
    }

    @Test
    void aDeviceShowsItsTotalsAndFallsSilentAtItsOwnPace() throws IOException {
        sender("pi").send(counting(START - HOUR, 1, 0, 250));
        try (Transaction transaction = store.begin()) {
            transaction.addContact(new Contact("pi", START, 2, 700, 9, 600));
            transaction.addContact(new Contact("pi", START, 1, 300, 5, 0));
            transaction.addGap(new Gap("pi", 1, "pi", START, 3, 30));
            transaction.commit();
        }
        pass(Duration.ofMinutes(15));

        assertEquals(
                new DeviceStatus(
                        "pi",
                        Presence.ONLINE,
                        START,
                        250,
                        1_000,
                        7_500,
                        5,
                        1,
                        30,
                        DeviceStatus.ClockState.GOOD,
                        false,
                        START,
                        600,
                        List.of(),
                        null,
                        TaggedFields.NONE,
                        nowMillis.get()),
                readings.device("pi"));
        pass(Duration.ofMinutes(1));
        assertEquals(Presence.LATE, readings.device("pi").presence());
        pass(Duration.ofMinutes(27));
        assertEquals(Presence.OFFLINE, readings.device("pi").presence());
    }

    @Test
    void aWrongClockShowsUntilItIsRepaired() throws IOException {
        Sender pi = sender("pi").send(counting(0, 1, 0, 1));
        pi.setClock(1, ClockState.WRONG, 0);
        assertEquals(DeviceStatus.ClockState.SUSPECT, readings.device("pi").clock());

        pi.end().send(counting(START, 1, 1, 1)).setClock(1, ClockState.REPAIRED, START - 1);
        assertEquals(DeviceStatus.ClockState.REPAIRED, readings.device("pi").clock());
        pass(Duration.ofDays(2));
        assertEquals(DeviceStatus.ClockState.GOOD, readings.device("pi").clock());
    }

    @Test
    void theLatestValueIsTheNewestWhateverIsStoredAfterIt() throws IOException {
        Rows rows = counting(START - 10, 1, 0, 3);
        rows.setTime(1, START);
        rows.setTime(2, START + 1_000 * HOUR);
        Sender pi = sender("pi").send(rows).send(counting(START - HOUR, 1, 50, 10));
        assertEquals(BigDecimal.valueOf(1), latestValue());

        pi.send(counting(START + 1_000 * HOUR, 1, 70, 1));
        assertEquals(BigDecimal.valueOf(1), latestValue());

        pi.send(counting(START + HOUR, 1, 80, 1));
        assertEquals(BigDecimal.valueOf(80), latestValue(), "a wrong time zone must not freeze it");
        pi.send(counting(START + 1, 1, 90, 1));
        assertEquals(BigDecimal.valueOf(90), latestValue());
    }

    @Test
    void anOldCardsBacklogIsNotTheLatestInTheApiOrTheView() throws IOException {
        Sender pi = sender("pi").send(counting(START, 1, 7, 1)).end();
        pi.origin++;
        pi.send(counting(START - HOUR, 1, 1, 1));
        assertEquals(BigDecimal.valueOf(7), latestValue());
        if (engine == Engine.POSTGRESQL) {
            assertEquals(1, count("latest WHERE value = 7"));
        }
    }

    @Test
    void underAWrongClockTheLatestValueIsTheOneRecordedLast() throws IOException {
        Sender pi = sender("pi").send(counting(START, 1, 0, 1));
        pi.setClock(1, ClockState.WRONG, 0);
        pi.send(counting(5_000, 1, 7, 1));
        assertEquals(BigDecimal.valueOf(7), latestValue());
    }

    private Number latestValue() {
        return readings.streams("pi").get(0).channels().get(0).latest().value();
    }

    @Test
    void eachChannelHasItsBitsAndTheLastValueThatWasNotMissing() throws IOException {
        Rows rows = counting(START, 1, 10, 5);
        rows.setMissing(4, 0);
        sender("pi").send(rows).send(Sender.doubles(START + 9, Double.NaN));

        List<ChannelInfo> channels = readings.streams("pi").get(0).channels();

        assertEquals(
                new ChannelInfo.Latest(START + 3, BigDecimal.valueOf(13)),
                channels.get(0).latest());
        assertEquals(Sender.COUNTER.channels().get(0), channels.get(0).channel());
        assertEquals(Sender.BITS_PER_FRAME / 4.0, channels.get(0).bitsPerValue());
        assertEquals(
                new ChannelInfo.Latest(START + 9, Double.NaN), channels.get(1).latest());
    }

    @Test
    void aCloneTakesItsRowsToADeviceOfItsOwn() throws IOException {
        Sender first = sender("pi").send(counting(START, 1, 0, 10));
        Sender clone = sender("pi");
        clone.origin = -2;
        clone.run = 7;
        try (Transaction transaction = store.begin()) {
            clone.send(transaction, counting(START, 1, 500, 10));
            transaction.separate("pi", -2, "pi~2");
            assertEquals(List.of(new Origin(1, "pi"), new Origin(-2, "pi~2")), transaction.origins("pi"));
            assertEquals("pi~2", transaction.run("pi", 7).orElseThrow().device());
            transaction.commit();
        }
        clone.send(counting(START + 10, 1, 510, 10));

        assertEquals(first.sent, stored("pi"));
        assertEquals(clone.sent, stored("pi~2"));
        assertTrue(readings.device("pi").nameClash() && readings.device("pi~2").nameClash());
    }

    @Test
    void badMessagesMakeNoDeviceAndOnlyTheLatestAreKept() throws IOException {
        for (int batch = 0; batch < 3; batch++) {
            try (Transaction transaction = store.begin()) {
                transaction.lock("stranger");
                assertEquals(0, transaction.deviceCount());
                for (int i = 0; i < 80; i++) {
                    transaction.setAside("stranger", START, "not\0a message", new byte[i * 200]);
                }
                transaction.commit();
            }
        }

        assertEquals(0, count("device"));
        assertTrue(count("set_aside") <= 200, "kept " + count("set_aside"));
    }

    @Test
    void aFleetLargerThanAPageIsListedWholeAndInOrder() throws IOException {
        List<String> names = IntStream.range(0, 300)
                .mapToObj(i -> (i % 2 == 0 ? "Z-" : "a-") + i)
                .sorted()
                .toList();
        try (Transaction transaction = store.begin()) {
            assertEquals(0, transaction.deviceCount());
            for (String name : names) {
                sender(name).send(transaction, counting(START, 1, 0, 1));
            }
            assertEquals(300, transaction.deviceCount());
            assertTrue(transaction.hasRoomForStream("a-1", Sender.STREAM, 1));
            assertFalse(transaction.hasRoomForStream("a-1", "second", 1));
            transaction.commit();
        }
        List<String> devices = new ArrayList<>();
        List<String> streams = new ArrayList<>();

        readings.devices(device -> devices.add(device.name()));
        readings.streams(stream -> streams.add(stream.device()));

        assertEquals(names, devices);
        assertEquals(names, streams);
    }
}

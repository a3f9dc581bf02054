package dev.pith.gateway.alert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.gateway.output.Samples;
import dev.pith.gateway.output.StoredFleet;
import dev.pith.gateway.query.Notice;
import dev.pith.gateway.store.StoreSettings;
import dev.pith.gateway.store.alert.AlertTables;
import dev.pith.io.cli.UserException;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.SendMode;
import dev.pith.io.protocol.TaggedFields;
import dev.pith.io.settings.Settings;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules on a real store, with a clock that the test moves. */
class RulesTest {
    private static final String WARM = "[[rule]]\nname = 'Warm'\nchannel = 't'\nabove = 8\n";
    private static final TaggedFields NEW_AGENT = TaggedFields.NONE.with(FieldTag.SEND_MODE, SendMode.INTERVAL.code());

    private final AtomicLong now = new AtomicLong(System.currentTimeMillis());
    private StoredFleet fleet;
    private String rules;
    private Evaluator evaluator;
    private long awakeSince;
    private long lastNotice;

    @BeforeEach
    void open(@TempDir Path folder) {
        fleet = new StoredFleet(StoreSettings.sqlite(folder), () -> Instant.ofEpochMilli(now.get()));
        fleet.announce(Duration.ofMinutes(1));
    }

    @AfterEach
    void close() {
        fleet.close();
    }

    @Test
    void aLimitMustBeBreachedForItsTimeAndIsToldOnceEachWayAcrossRestarts() throws Exception {
        start(WARM + "for = '30s'\ndevices = 'fr?ez*'");
        send("freezer", 5, 9, 9, 9, 7, 9, 9);
        send("oven", 200, 200, 200, 200, 200);
        assertEquals("", after(6));

        send("freezer", 9, 9);
        assertEquals("Warm (freezer)", after(6));
        assertEquals(
                "room/t is 9 °C, above 8",
                fleet.readings().alerts("freezer", 9).alerts().get(0).detail());
        start(rules);
        send("freezer", 9, 7, 9, 7, 9);
        assertEquals("", after(30), "A value that hovers is the same alert");

        send("freezer", 7);
        assertEquals("Ended: Warm (freezer)", after(30));
        start(rules);
        assertEquals("", after(30));
    }

    @Test
    void rowsThatKeepComingLateStartNothingAndTheLogSaysSoOnce() throws Exception {
        start(WARM);
        PrintStream err = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, UTF_8));
        try {
            for (int message = 0; message < 4; message++) {
                fleet.add("relay", rows(now.get() - 3_600_000, 99));
                assertEquals("", after(10));
            }
        } finally {
            System.setErr(err);
        }
        assertEquals(
                1,
                log.toString(UTF_8)
                        .lines()
                        .filter(line -> line.contains("new rows of relay/room"))
                        .count());
    }

    @Test
    void aDevicesMessagesVouchForAStandingValueUnlessItsInputIsPaused() throws Exception {
        start(WARM + "for = '2m'");
        send("paused", 9);
        send("standing", 9);
        fleet.set("paused", "input.room.paused=true");
        fleet.answer("paused", "");
        assertEquals("", after(200));

        for (String device : List.of("paused", "standing")) {
            Rows other = new Rows(Samples.schema("other", Channel.ofInteger("n", "")), 1);
            other.setLong(other.append(now.get()), 0, 1);
            fleet.add(device, other);
        }
        assertEquals("Warm (standing)", after(30));
    }

    @Test
    void aSpikeWithinOneMessageStartsAndEnds() throws Exception {
        start(WARM);
        send("freezer", 5);
        assertEquals("", after(2));
        send("freezer", 5, 99, 5);
        assertEquals("Warm (freezer) | Ended: Warm (freezer)", after(30));
    }

    @Test
    void aBacklogNeitherStartsNorEndsAnAlert() throws Exception {
        start(WARM);
        send("freezer", 5);
        after(2);
        now.addAndGet(7_200_000);
        fleet.add("freezer", rows(now.get() - 3_600_000, 99, 99, 99));
        assertEquals("", after(30));
        send("freezer", 5);
        assertEquals("", after(30));

        send("freezer", 99);
        assertEquals("Warm (freezer)", after(30));
        now.addAndGet(7_200_000);
        fleet.add("freezer", rows(now.get() - 3_600_000, 5, 5));
        assertEquals("", after(30));
    }

    @Test
    void anOutageThatSpreadsOverMinutesIsOneNoticeAndSoIsItsEnd() throws Exception {
        start("[[rule]]\nwhen = 'offline'");
        fleet.announce(Duration.ofMinutes(5));
        for (int device = 0; device < 30; device++) {
            send("pi-" + device, 1);
        }
        assertEquals("Device offline (30 devices)", after(2_000));

        for (int device = 0; device < 30; device++) {
            fleet.add("pi-" + device, rows(now.get(), 1));
            assertEquals("", after(device % 2 * 2));
        }
        assertEquals("Ended: Device offline (30 devices)", after(60));
    }

    @ParameterizedTest
    @Tag("slow")
    @CsvSource({"600, 1", "3600, 2"})
    void anOutageOfAThousandDevicesIsOneNoticeOrTwoIfTheySendRarely(int intervalSeconds, int notices) throws Exception {
        fleet.announce(Duration.ofSeconds(intervalSeconds));
        Random phases = new Random(intervalSeconds);
        for (int device = 0; device < 1_000; device++) {
            Duration silence = Duration.ofMillis(phases.nextInt(1_000 * intervalSeconds));
            fleet.addSilentSince(silence, "pi-" + device, rows(now.get() - silence.toMillis(), 1));
            fleet.tell("pi-" + device, NEW_AGENT);
        }
        start("[[rule]]\nwhen = 'offline'");
        for (long end = now.get() + 1_000L * (intervalSeconds + 2_100); now.get() < end; ) {
            assertTrue(evaluator.run(now.addAndGet(25_000), awakeSince));
        }

        List<Notice> sent = fleet.readings().alerts(null, 0).notices();
        assertEquals(notices, sent.size());
        assertEquals(1_000, sent.stream().mapToLong(Notice::count).sum());
    }

    @Test
    void theRestOfASlowOutageWaitsButADeviceThatSendsOftenDoesNot() throws Exception {
        fleet.announce(Duration.ofHours(1));
        for (int device = 0; device < 3; device++) {
            addSilent("hourly-" + device, 120);
        }
        addSilent("late", 75);
        start("[[rule]]\nwhen = 'offline'");
        now.addAndGet(150_000);
        assertEquals("Device offline (3 devices)", after(10));

        fleet.announce(Duration.ofMinutes(1));
        addSilent("frequent", 10);
        assertEquals("Device offline (frequent)", after(10));

        fleet.announce(Duration.ofHours(1));
        addSilent("straggler", 100);
        assertEquals("", after(10));
        now.addAndGet(Duration.ofMinutes(20).toMillis());
        assertEquals("Device offline (2 devices)", after(10));
    }

    @Test
    void aRenamedDeviceKeepsItsAlert() throws Exception {
        start(WARM);
        send("pi", 9);
        assertEquals("Warm (pi)", after(6));

        fleet.store().devices().rename("pi", "shed");
        assertEquals("", after(20));
        send("shed", 7);
        assertEquals("Ended: Warm (shed)", after(20));
    }

    @Test
    void aGatewayThatWasDownDoesNotBlameItsDevices() throws Exception {
        send("back", 1);
        send("gone", 1);
        send("retired", 1);
        fleet.store().devices().setRetired("retired", true);
        now.addAndGet(86_400_000);
        start("[[rule]]\nwhen = 'offline'");
        assertEquals("", after(60));
        send("back", 1);
        assertEquals("Device offline (gone)", after(100));
    }

    @Test
    void aFailingInputLostRowsAndABudgetEachStartAndEnd() throws Exception {
        start(
                "[[rule]]\nwhen = 'input-failing'\nfor = '20s'\n[[rule]]\nwhen = 'rows-lost'\n[[rule]]\nwhen = 'over-budget'");
        send("pi", 1);
        fleet.loseRows("pi", 480);
        fleet.tell("pi", Samples.inTrouble());
        assertEquals("Rows lost (pi) | Budget will not last (pi)", after(10));
        assertEquals("Input failing (pi)", after(20));
        assertTrue(fleet.readings()
                .alerts(null, 0)
                .notices()
                .get(0)
                .text()
                .startsWith("pi: input probe is failing: No <b>DS18B20"));

        fleet.tell("pi", NEW_AGENT.with(FieldTag.FAILING_INPUTS, "").with(FieldTag.FORECAST_KILOBYTES, 9_000));
        assertEquals("Ended: Input failing (pi) | Ended: Budget will not last (pi)", after(30));
        assertEquals("Ended: Rows lost (pi)", after(600));
    }

    @Test
    void theAlertsOfARemovedRuleGoWithoutANotice() throws Exception {
        start(WARM);
        send("freezer", 9);
        assertEquals("Warm (freezer)", after(6));
        start("");
        assertEquals("", after(2));
        assertEquals(0, fleet.readings().alerts(null, 9).count());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "[[rule]];channel = 't' | above or below",
                "[[rule]];channel = 't';abve = 3 | Did you mean above",
                "[[rule]];channel = 't';above = 1;below = 2 | Swap them",
                "[[rule]];when = 'offline';above = 1 | a rule of its own",
                "[[rule]];when = 'offline';[[rule]];when = 'offline' | Two rules are named",
                "[[webhook]];url = 'ftp://secret' | must be like",
                "[[mqtt]];url = 'mqtt://localhost';topic = 'a/#' | seven levels"
            })
    void mistakesInTheSettingsAreExplained(String lines, String advice) {
        String message = assertThrows(UserException.class, () -> start(lines.replace(';', '\n')))
                .getMessage();
        assertTrue(message.contains(advice) && message.contains(", line ") && !message.contains("secret"), message);
    }

    /** As a gateway that starts now. */
    private void start(String toml) {
        rules = toml;
        AlertSettings settings = AlertSettings.read(Settings.parse(toml, Path.of("gateway.toml")));
        AlertTables tables = fleet.store().alerts();
        assertTrue(tables.lease(now.get()));
        evaluator = new Evaluator(settings.rules, fleet.readings(), tables);
        awakeSince = now.get();
    }

    /** Lets ten seconds pass for each value, and then sends them. */
    private void send(String device, long... values) throws Exception {
        fleet.add(device, rows(now.addAndGet(10_000L * values.length), values));
        fleet.tell(device, NEW_AGENT);
    }

    private void addSilent(String device, int minutes) throws Exception {
        Duration silence = Duration.ofMinutes(minutes);
        fleet.addSilentSince(silence, device, rows(now.get() - silence.toMillis(), 1));
        fleet.tell(device, NEW_AGENT);
    }

    private static Rows rows(long lastMillis, long... values) {
        Rows rows = new Rows(Samples.schema("room", Channel.ofInteger("t", "°C")), values.length);
        for (int i = 0; i < values.length; i++) {
            rows.setLong(rows.append(lastMillis - 10_000L * (values.length - 1 - i)), 0, values[i]);
        }
        return rows;
    }

    /** Runs a round every other second, and returns the titles of the new notices. */
    private String after(int seconds) {
        for (int passed = 0; passed < seconds; passed += 2) {
            assertTrue(evaluator.run(now.addAndGet(2_000), awakeSince));
        }
        List<Notice> notices = fleet.readings().alerts(null, 0).notices().stream()
                .filter(notice -> notice.id() > lastNotice)
                .sorted(Comparator.comparingLong(Notice::id))
                .toList();
        notices.forEach(notice -> lastNotice = notice.id());
        return notices.stream().map(Notice::title).collect(Collectors.joining(" | "));
    }
}

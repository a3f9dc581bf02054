package dev.pith.deploy.simulation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.agent.spool.SpoolLimits;
import dev.pith.agent.spool.SpoolLimits.WhenFull;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DiskFaultsTest extends Scenario {
    @Test
    void aPowerCutCostsAtMostTheOpenInterval() {
        FakeDevice device = device().start();
        device.link.setConnected(false);
        world.run(Duration.ofMillis(59_500));
        device.cutPower();
        device.start().link.setConnected(true);
        world.drain();
        assertArrayEquals(IntStream.range(0, 100).toArray(), ids("pi"), "the rows of the first 50 seconds");
    }

    @Test
    void aRestartAsksWhereTheGatewayIsAndSendsNoFrameAgain() {
        FakeDevice device = device().start();
        world.run(Duration.ofMinutes(14));
        long frames = device.link.framesSent();
        assertTrue(device.status().backlogRows() > 0, "some rows have arrived and are not yet acknowledged");
        device.kill();
        device.start();
        world.drain();
        assertEquals(frames, device.link.framesSent());
        assertEveryRowStoredOnce(device);
    }

    @ParameterizedTest
    @CsvSource({"DROP_OLDEST,cap", "DROP_OLDEST,disk", "DROP_NEWEST,cap", "DROP_NEWEST,disk"})
    void aFullSpoolFollowsItsPolicyAndTheGatewayCountsEveryDroppedRow(WhenFull policy, String bound) {
        FakeDevice device = world.addDevice("pi", new SpoolLimits(bound.equals("cap") ? 16 << 10 : 64 << 10, policy));
        device.disk.capacity = bound.equals("disk") ? 32 << 10 : Long.MAX_VALUE;
        device.rowsPerTick = 5;
        device.start().link.setConnected(false);
        world.run(Duration.ofMinutes(20));
        assertTrue(device.status().backlogBytes() <= device.limits.maxBytes());
        device.link.setConnected(true);
        world.drain();

        int[] ids = ids("pi");
        int dropped = device.trueMillis.size() - ids.length;
        int first = policy == WhenFull.DROP_OLDEST ? dropped : 0;
        assertTrue(dropped > 0 && ids.length > 500, dropped + " dropped and " + ids.length + " kept");
        assertArrayEquals(IntStream.range(first, first + ids.length).toArray(), ids);
        assertEquals(dropped, device.rowsDropped());
        assertEquals(dropped, status(device).lostRows());
    }

    @ParameterizedTest
    @EnumSource(WhenFull.class)
    void aDiskWithLessRoomThanABatchGoesOnAfterAnOutage(WhenFull policy) {
        FakeDevice device = world.addDevice("pi", new SpoolLimits(1 << 20, policy));
        device.disk.capacity = 64 << 10;
        device.rowsPerTick = 500;
        device.start();
        world.run(Duration.ofSeconds(5));
        device.link.setConnected(false);
        world.run(Duration.ofSeconds(12));
        device.link.setConnected(true);
        world.run(Duration.ofSeconds(10));
        world.drain();

        int[] ids = ids("pi");
        assertEquals(device.trueMillis.size() - 1, ids[ids.length - 1]);
        assertEquals(device.trueMillis.size() - ids.length, status(device).lostRows());
        assertEquals(policy == WhenFull.DROP_OLDEST, status(device).lostRows() > 0, "the others wait in memory");
    }

    @Test
    void aReplayWhoseFirstWriteIsTornLeavesNoGap() {
        FakeDevice device = world.addDevice("pi", new SpoolLimits(1 << 20, WhenFull.WAIT));
        device.framing = options -> options.withRowsPerFrame(7);
        device.rowsPerTick = 0;
        device.fileRows = 7;
        device.start().link.setConnected(false);
        while (device.disk.newestFrames().isEmpty()) {
            world.tick();
        }
        device.cutPower();
        String name = device.disk.newestFrames().orElseThrow();
        byte[] torn = device.disk.contents(name);
        torn[20]++;
        device.disk.put(name, torn);
        device.start().link.setConnected(true);
        world.drain();
        assertEquals(7, status(device).rows());
        assertEquals(0, status(device).gaps());
    }

    /** In one of these the disk fills just as a new file is due. */
    @ParameterizedTest
    @ValueSource(ints = {105, 115, 125, 135})
    void aResumePointOutlivesItsFileWhileTheNextIsOnlyInMemory(int secondsUntilFull) {
        FakeDevice device = world.addDevice("pi", new SpoolLimits(32 << 10, WhenFull.WAIT));
        device.framing = options -> options.withRowsPerFrame(60);
        device.rowsPerTick = 2;
        device.fileRows = 107;
        device.start();
        world.run(Duration.ofSeconds(secondsUntilFull));
        device.disk.capacity = device.disk.usedBytes() + 4_000;
        world.run(Duration.ofSeconds(20));
        device.kill();
        device.disk.capacity = Long.MAX_VALUE;
        device.start();
        world.drain();
        assertEquals(ids("pi").length + 107, status(device).rows());
    }

    @Test
    void aReplayPassesThroughADiskThatIsSmallerThanABatch() {
        FakeDevice device = world.addDevice("pi", new SpoolLimits(1 << 20, WhenFull.WAIT));
        device.disk.capacity = 32 << 10;
        device.rowsPerTick = 0;
        device.fileRows = 6_000;
        device.start().link.setConnected(false);
        world.run(Duration.ofMinutes(10));
        device.link.setConnected(true);
        world.drain();
        assertEquals(6_000, status(device).rows());
    }

    @ParameterizedTest
    @CsvSource({"DROP_NEWEST,cap,stop", "DROP_NEWEST,disk,stop", "WAIT,cap,stop", "WAIT,disk,cut", "DROP_NEWEST,cap,cut"
    })
    void theCountOfAFullSpoolSurvivesTheAgent(WhenFull policy, String bound, String ending) {
        FakeDevice device = world.addDevice("pi", new SpoolLimits(bound.equals("cap") ? 16 << 10 : 64 << 10, policy));
        device.disk.capacity = bound.equals("disk") ? 32 << 10 : Long.MAX_VALUE;
        device.rowsPerTick = 5;
        device.link.setConnected(false);
        for (int life = 0; life < 3; life++) {
            device.start();
            world.run(Duration.ofSeconds(607));
            if (ending.equals("stop")) {
                device.terminate();
            } else {
                device.cutPower();
            }
        }
        device.start().link.setConnected(true);
        world.drain();

        long lostRows = status(device).lostRows();
        long uncounted = device.trueMillis.size() - ids("pi").length - lostRows;
        assertTrue(lostRows > 1_000, lostRows + " rows are counted");
        assertTrue(uncounted >= 0 && uncounted <= (ending.equals("stop") ? 0 : 3 * 100), uncounted + " are not");
    }

    @Test
    void aReadOnlyDiskStillGivesUpItsBacklogAndNewRowsGoFromMemory() {
        FakeDevice device = world.addDevice("pi", new SpoolLimits(16 << 10, WhenFull.DROP_OLDEST));
        device.start().link.setConnected(false);
        world.run(Duration.ofMinutes(5));
        device.terminate();
        device.disk.readOnly = true;
        device.start().link.setConnected(true);
        assertTrue(
                device.status().problem().contains("Read-only"), device.status().problem());
        world.run(Duration.ofHours(1));
        world.drain();
        assertEveryRowStoredOnce(device);

        device.disk.readOnly = false;
        device.rowsPerTick = 1;
        world.run(MINUTE);
        assertNull(device.status().problem());
        device.terminate();
        device.start();
        world.drain();
        assertEveryRowStoredOnce(device);
        assertEquals(0, status(device).gaps());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDestroyedEndIsCountedOrWithoutTheWatermarkIsAGapOfUnknownSize(boolean hasWatermark) {
        FakeDevice device = device().start();
        world.run(MINUTE);
        String file = device.disk.newestFrames().orElseThrow();
        byte[] delivered = device.disk.contents(file);
        device.link.setConnected(false);
        world.run(MINUTE);
        device.kill();
        device.disk.put(file, Arrays.copyOf(delivered, delivered.length + (hasWatermark ? 0 : 50)));
        if (!hasWatermark) {
            device.disk.put("watermark.v1", new byte[0]);
        }
        device.start().link.setConnected(true);
        world.drain();
        assertEquals(120, ids("pi").length);
        assertEquals(1, status(device).gaps());
        assertEquals(hasWatermark ? 120 : 0, status(device).lostRows());
    }

    @Test
    void aGatewayThatCannotStoreAcknowledgesNothing() {
        FakeDevice device = device().start();
        world.startGateways(
                () -> {
                    throw new IOException("database or disk is full");
                },
                1);
        world.run(Duration.ofMinutes(10));
        assertEquals(0, device.link.acksReceived);
        assertEquals(device.trueMillis.size(), device.status().backlogRows());

        world.startGateways(store, 1);
        world.drain();
        assertEveryRowStoredOnce(device);
    }

    @Test
    void aFlushIsOneAppendAndOneSyncAndAnIdleAgentWritesNextToNothing() {
        FakeDevice device = device().start();
        world.run(MINUTE);
        long syncs = device.disk.syncs;
        long written = device.disk.bytesWritten;
        long used = device.disk.usedBytes();
        world.run(Duration.ofMinutes(30));
        long countsSaved = device.disk.syncs - syncs - 30 * 6;
        assertTrue(countsSaved >= 0 && countsSaved < 10, "the month's bytes are saved " + countsSaved + " times");
        long overwritten = device.disk.bytesWritten - written - (device.disk.usedBytes() - used);
        assertTrue(overwritten <= 30 * 6 * 36 + countsSaved * 128, "only the watermark and that count are overwritten");

        device.rowsPerTick = 0;
        long beforeIdling = device.disk.syncs;
        world.run(Duration.ofHours(12));
        assertTrue(device.disk.syncs - beforeIdling <= 3, "only the pings are counted");
    }

    @Test
    void aGatewayThatLostItsDatabaseRecoversWhatTheSpoolHoldsAndCountsTheRest() throws IOException {
        FakeDevice device = world.addDevice("pi", new SpoolLimits(64 << 10, WhenFull.DROP_OLDEST))
                .start();
        world.run(MINUTE);
        device.terminate();
        device.start();
        world.run(Duration.ofMinutes(22));
        int acknowledged = (int) (device.trueMillis.size() - device.status().backlogRows());

        closeTheDatabase();
        startWithAnEmptyDatabase();
        world.run(MINUTE);
        world.drain();

        int[] ids = ids("pi");
        assertTrue(ids[0] > 120 && ids[0] < acknowledged, "the open file comes back whole: " + Arrays.toString(ids));
        assertArrayEquals(IntStream.range(ids[0], device.trueMillis.size()).toArray(), ids);
        assertEquals(ids[0], status(device).lostRows());
    }
}

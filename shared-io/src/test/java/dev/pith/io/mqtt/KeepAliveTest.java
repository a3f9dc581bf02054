package dev.pith.io.mqtt;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A device behind a NAT, a simulated second at a time. */
class KeepAliveTest {
    private static final int DAY = 86_400;
    private static final int NEVER = Integer.MAX_VALUE;
    private static final int INTERVAL = 600;
    private static final int TIMEOUT = 20;

    private final IdleTimeout idleTimeout = new IdleTimeout();
    private int now;
    private KeepAlive keepAlive = connect();
    private int natSeconds = NEVER;
    private int lastPacket;
    private boolean forgotten;
    private boolean tcpIsStuck;
    private int ownPings;
    private int ridingPings;
    private int deaths;

    @ParameterizedTest
    @CsvSource({"1, 15", "10, 60", "60, 120", "300, 300"})
    void aDeadConnectionIsFoundWithinAFewSends(int sendSeconds, int uncheckedSeconds) {
        run(3_600, sendSeconds, 300);
        forgotten = true;
        run(uncheckedSeconds + 10 + TIMEOUT + 5, sendSeconds, 300);
        assertEquals(1, deaths);
        assertTrue(idleTimeout.limitNanos() > SECONDS.toNanos(INTERVAL), "one loss is no reason to ping more");
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 30, 60})
    void whereTcpGetsNoAnswerTheNextSendFindsIt(int sendSeconds) {
        run(3_600, sendSeconds, 300);
        forgotten = true;
        tcpIsStuck = true;
        run(sendSeconds + 5 + TIMEOUT + 3, sendSeconds, 300);
        assertEquals(0, deaths, "TCP may still be backing off after a fade");
        run(15, sendSeconds, 300);
        assertEquals(1, deaths);
    }

    @Test
    void theKernelsTableGivesAConnectionsTimeouts(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("tcp"), """
                  sl  local_address rem_address   st tx_queue rx_queue tr tm->when retrnsmt   uid  timeout inode
                   0: 0100007F:22B3 0100007F:C350 01 00000000:00000000 00:00000000 00000000     0        0 11 1
                   1: 0100007F:C350 0100007F:22B3 06 00000000:00000000 03:00000100 00000000     0        0 0 3
                  12: 0100007F:C350 0100007F:22B3 01 0000003C:00000000 01:00000100 0000000B     0        0 12 2
                """);
        assertEquals(11, new TcpTable(folder).timeouts(50_000, 8883));
        assertEquals(0, new TcpTable(folder).timeouts(8883, 50_000));
        assertEquals(0, new TcpTable(folder.resolve("none")).timeouts(50_000, 8883));
    }

    @Test
    void theFirstSendAfterAnUntriedPauseFindsThatTheNatHasForgotten() {
        natSeconds = 40;
        run(60 + TIMEOUT + 1, 60, NEVER);
        assertEquals(1, deaths);
    }

    @ParameterizedTest
    @CsvSource({"10, 5", "60, 2", "300, 0"})
    void checksCostFewPingsAndNoneWhereEachSendIsAnswered(int sendSeconds, int pingsPerAck) {
        run(1_200, sendSeconds, 300);
        ridingPings = 0;
        run(DAY, sendSeconds, 300);
        assertEquals(pingsPerAck * DAY / 300, ridingPings);
        assertEquals(0, ownPings);
    }

    @ParameterizedTest
    @ValueSource(ints = {12, 30, 120, 299, 540})
    void anIdleLinkLearnsAKeepAliveThatHoldsAndIsNotMuchTooShort(int timeoutSeconds) {
        natSeconds = timeoutSeconds;
        run(3 * DAY, NEVER, NEVER);
        assertTrue(deaths > 0);
        deaths = 0;
        ownPings = 0;
        run(10 * DAY, NEVER, NEVER);
        assertTrue(deaths <= 1 + ownPings / 500, deaths + " deaths in " + ownPings + " pings");
        assertTrue(ownPings < 1.4 * 10 * DAY / timeoutSeconds, ownPings + " pings");
    }

    @Test
    void itFollowsANetworkThatGetsWorseAndBetterAgain() {
        run(DAY, NEVER, NEVER);
        natSeconds = 100;
        run(3_600, NEVER, NEVER);
        assertTrue(idleTimeout.limitNanos() <= SECONDS.toNanos(100));
        natSeconds = NEVER;
        run(3 * DAY, NEVER, NEVER);
        ownPings = 0;
        run(DAY, NEVER, NEVER);
        assertEquals(DAY / INTERVAL, ownPings);
    }

    @Test
    void whatIsLearntHoldsAfterARestart(@TempDir Path folder) {
        KeepAliveFile file = new KeepAliveFile(folder, idleTimeout);
        natSeconds = 100;
        for (int hour = 0; hour < 24; hour++) {
            run(3_600, NEVER, NEVER);
            file.save();

            long seconds = restartedIn(folder).limitNanos() / SECONDS.toNanos(1);
            assertTrue(seconds >= 50 && seconds <= 100, seconds + " s in hour " + hour);
        }
    }

    @Test
    void aKeptKeepAliveIsPassedOverIfItIsDamagedOrOld(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("keep-alive.v1"), "75\n");
        assertEquals(OptionalLong.of(SECONDS.toNanos(75)), restartedIn(folder).learntNanos());

        Files.setLastModifiedTime(file, FileTime.from(Instant.now().minusSeconds(31L * DAY)));
        assertEquals(OptionalLong.empty(), restartedIn(folder).learntNanos());

        Files.writeString(file, "\0\0\0");
        assertEquals(OptionalLong.empty(), restartedIn(folder).learntNanos());
    }

    @Test
    void aPingBehindABacklogGetsTheTimeThatTheSlowestLinkNeeds() {
        assertTrue(keepAlive.sendingMessage(30_000, false, SECONDS.toNanos(100)));
        assertFalse(keepAlive.isDead(SECONDS.toNanos(100 + 99 + TIMEOUT)));
        assertTrue(keepAlive.isDead(SECONDS.toNanos(100 + 101 + TIMEOUT)));
    }

    private static IdleTimeout restartedIn(Path folder) {
        IdleTimeout next = new IdleTimeout();
        new KeepAliveFile(folder, next).save();
        return next;
    }

    private void run(int seconds, int sendSeconds, int ackSeconds) {
        for (int end = now + seconds; now < end; ) {
            long nanos = SECONDS.toNanos(++now);
            if (keepAlive.isDead(nanos)) {
                deaths++;
                idleTimeout.died(keepAlive.unansweredPauseNanos());
                keepAlive = connect();
            } else if (now % sendSeconds == 0) {
                boolean ping = keepAlive.sendingMessage(60, false, nanos);
                ridingPings += ping ? 1 : 0;
                pass(ping, now % ackSeconds == 0);
            } else if (keepAlive.asksAfterTcp(nanos) && tcpIsStuck) {
                keepAlive.pingAtOnce(nanos);
            } else if (keepAlive.pingNow(nanos)) {
                ownPings++;
                pass(true, false);
            }
        }
    }

    private void pass(boolean ping, boolean asksForAck) {
        forgotten |= now - lastPacket > natSeconds;
        lastPacket = now;
        if (!forgotten && ping) {
            keepAlive.heard(true, SECONDS.toNanos(now));
        }
        if (!forgotten && asksForAck) {
            keepAlive.heard(false, SECONDS.toNanos(now));
        }
    }

    private KeepAlive connect() {
        forgotten = false;
        tcpIsStuck = false;
        lastPacket = now;
        return new KeepAlive(
                SECONDS.toNanos(INTERVAL), SECONDS.toNanos(TIMEOUT), true, true, idleTimeout, SECONDS.toNanos(now));
    }
}

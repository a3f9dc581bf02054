package dev.pith.bench.fleet;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.bench.BenchInvocation;
import dev.pith.bench.data.Recording;
import dev.pith.bench.data.SimulatedSignals;
import dev.pith.testing.Needs;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.IntToLongFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FleetTest {
    @TempDir
    Path folder;

    @Test
    @Tag("slow")
    void aSmallFleetWithTlsGoesThroughARealGatewayAndLeavesNothingBehind() {
        String out = runSmall("--tls --backlogs 2 --outage 1");

        assertTrue(out.contains("30 on 30 connections"), out);
        assertTrue(out.contains("none; 20 devices read back exact"), out);
        assertTrue(out.contains("none; 4 devices read back exact"), out);
    }

    @Test
    @Tag("slow")
    void behindMosquittoItGetsADayAndOutlastsARestart() {
        Needs.program("mosquitto");

        String out = runSmall("--only steady --broker mosquitto --connections 2 --rows-per-frame 1 --channels 1");

        assertTrue(out.contains("over a packed day"), out);
        assertTrue(out.contains("From a restart"), out);
        assertTrue(out.contains("none; 20 devices read back exact"), out);
    }

    @Test
    void aGatewayThatDiesIsQuoted() {
        BenchInvocation run = BenchInvocation.of("fleet", "--folder", folder, "--java-option=-Xunheard-of");

        assertEquals(1, run.status());
        assertTrue(run.err().contains("-Xunheard-of"), run.err());
    }

    @Test
    void waitsThatGrowOrNeverEndAreABacklog() {
        assertTrue(showNoBacklog(frame -> frame == 90 ? 5000 : 100));
        assertFalse(showNoBacklog(frame -> 100 + 10L * frame));
        assertFalse(showNoBacklog(frame -> 30_000));
        assertFalse(showNoBacklog(frame -> frame < 80 ? 100 : -1));
    }

    @Test
    void theAuditNoticesALostADoubledAndAChangedRow() {
        Recording sent = SimulatedSignals.weather(1, 2, 0);
        String first = sent.times()[0] + "," + sent.values(0)[0] + "\n";
        String second = sent.times()[1] + "," + sent.values(0)[1] + "\n";
        String changed = sent.times()[1] + "," + Math.nextUp(sent.values(0)[1]) + "\n";

        assertTrue(Audit.holds("time,a\n" + first + second, sent));
        assertFalse(Audit.holds("time,a\n" + first, sent));
        assertFalse(Audit.holds("time,a\n" + first + second + second, sent));
        assertFalse(Audit.holds("time,a\n" + first + changed, sent));
    }

    private String runSmall(String flags) {
        String small = "fleet --devices 30 --interval 1 --seconds 1 --past 1 --java-option=-XX:TieredStopAtLevel=1 ";
        BenchInvocation run = BenchInvocation.of((Object[]) (small + flags + " --folder " + folder).split(" "));

        assertEquals(0, run.status(), run.err());
        assertEquals(0, folder.toFile().list().length);
        assertEquals(0, ProcessHandle.current().children().count());
        return run.out();
    }

    /** A hundred frames, each acknowledged after so many milliseconds, or never if that is negative. */
    private static boolean showNoBacklog(IntToLongFunction waitMillis) {
        AckLatencies delays = new AckLatencies();
        for (int frame = 0; frame < 100; frame++) {
            delays.due("device", frame + 1, 0);
            if (waitMillis.applyAsLong(frame) >= 0) {
                delays.acknowledged("device", frame + 1, waitMillis.applyAsLong(frame) * 1_000_000);
            }
        }
        return delays.showNoBacklog(Duration.ofSeconds(10));
    }
}

package dev.pith.deploy.web;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.deploy.fixture.GatewayProcess;
import dev.pith.deploy.fixture.WithPrograms;
import dev.pith.testing.Loopback;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("system")
class QueryLimitsIT extends WithPrograms {
    private static final int ROWS = 300_000;
    private static final int AT_ONCE = 4;
    private static final String AGGREGATE = "/api/v1/devices/shed/streams/long/aggregate?channel=level&window=";

    @Test
    void aSmallHeapServesTheLargestAnswersAndRefusesLargerOnes() throws Exception {
        int mqttPort = Loopback.freePort();
        int httpPort = Loopback.freePort();
        ProcessBuilder command =
                programs.pithCommand("gateway", "--data", "data", "--mqtt-port", mqttPort, "--http-port", httpPort);
        command.environment().merge("PITH_JAVA_OPTS", " -Xmx64m", String::concat);
        GatewayProcess gateway = new GatewayProcess(programs, command, "tcp://127.0.0.1:" + mqttPort, httpPort);

        StringBuilder csv = new StringBuilder("time,level\n");
        for (int row = 0; row < ROWS; row++) {
            csv.append(1_772_323_200_000L + 1000L * row + "," + Math.sin(row) + "\n");
        }
        Path file = Files.writeString(folder.resolve("long.csv"), csv);
        programs.replay(gateway.brokerUrl(), "shed", file).expectExit(0);

        atOnce(() -> {
            HttpResponse<String> refusal = gateway.request(AGGREGATE + "1s");
            assertEquals(400, refusal.statusCode());
            assertTrue(
                    refusal.body().contains("too_large") && refusal.body().contains("longer window"), refusal.body());
            assertEquals(
                    1 + ROWS / 40,
                    gateway.get(AGGREGATE + "40s&format=csv").lines().count());
            assertEquals(1 + ROWS, gateway.rows("shed", "long").lines().count());
            return null;
        });
        assertEquals(200, gateway.request("/healthz").statusCode());
    }

    private static void atOnce(Callable<Void> client) throws Exception {
        ExecutorService clients = Executors.newFixedThreadPool(AT_ONCE);
        try {
            for (Future<Void> outcome : clients.invokeAll(Collections.nCopies(AT_ONCE, client))) {
                outcome.get();
            }
        } finally {
            clients.shutdownNow();
        }
    }
}

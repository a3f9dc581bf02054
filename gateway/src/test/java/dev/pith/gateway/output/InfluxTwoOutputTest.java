package dev.pith.gateway.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.pith.testing.Await;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Debian has no InfluxDB 2, so its write route is a stand-in that records requests and gives prepared answers. */
class InfluxTwoOutputTest {
    private record Answer(int status, String body) {}

    private final List<String> heads = new CopyOnWriteArrayList<>();
    private final List<String> bodies = new CopyOnWriteArrayList<>();
    private final Queue<Answer> answers = new ConcurrentLinkedQueue<>();
    private HttpServer server;
    private StoredFleet fleet;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
        fleet = new StoredFleet(folder);
    }

    @AfterEach
    void stop() {
        server.stop(0);
        fleet.close();
    }

    @Test
    void writesToTheBucketWithTheTokenUntilItIsTaken() throws Exception {
        answers.add(new Answer(503, "<html>Bad gateway</html>"));
        fleet.addWithWrongClock("shed", Samples.counting(7, 1));
        try (RunningOutputs outputs = outputs()) {
            outputs.awaitSent(1);
        }
        assertEquals("POST /influx/api/v2/write?bucket=farm%2Fraw&org=R%26D Token s3cret==", heads.get(0));
        String line = "count,clock=suspect,device=shed n=7i 1772323207000000000";
        assertEquals(List.of(line, line), bodies);
    }

    @Test
    void aFieldOfAnotherTypeGetsItsOwnName() throws Exception {
        answers.add(new Answer(422, """
                {"code":"unprocessable entity","message":"failure writing points to database: partial write: \
                field type conflict: input field \\"n\\" on measurement \\"count\\" is type integer, \
                already exists as type float dropped=1"}"""));
        fleet.add("shed", Samples.counting(7, 1));
        try (RunningOutputs outputs = outputs()) {
            outputs.awaitSent(1);
        }
        assertEquals("count,device=shed n_integer=7i 1772323207000000000", bodies.get(1));
    }

    @Test
    void ofTwoGatewaysOnOneStoreOneSendsUntilItStops() throws Exception {
        RunningOutputs first = outputs();
        fleet.add("shed", Samples.counting(0, 1));
        first.awaitSent(1);
        try (RunningOutputs second = outputs()) {
            try (first) {
                for (int n = 1; n < 4; n++) {
                    fleet.add("shed", Samples.counting(n, 1));
                    first.awaitSent(n + 1);
                }
                assertEquals(0, second.metric("pith_output_rows_total"));
            }
            fleet.add("shed", Samples.counting(4, 1));
            Await.until("the second has taken over", () -> second.metric("pith_output_rows_total") == 1);
        }
        assertEquals(
                List.of("n=0i", "n=1i", "n=2i", "n=3i", "n=4i"),
                bodies.stream().map(body -> body.split(" ")[1]).toList());
    }

    private RunningOutputs outputs() {
        return new RunningOutputs(
                fleet.readings(),
                "[[influxdb]]",
                "url = 'http://127.0.0.1:" + server.getAddress().getPort() + "/influx/'",
                "bucket = 'farm/raw'",
                "org = 'R&D'",
                "token = 's3cret=='");
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            heads.add(exchange.getRequestMethod() + " " + exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().getFirst("Authorization"));
            bodies.add(new String(new GZIPInputStream(exchange.getRequestBody()).readAllBytes(), UTF_8));
            Answer answer = answers.poll();
            if (answer == null) {
                exchange.sendResponseHeaders(204, -1);
            } else {
                exchange.sendResponseHeaders(answer.status, 0);
                exchange.getResponseBody().write(answer.body.getBytes(UTF_8));
            }
        }
    }
}

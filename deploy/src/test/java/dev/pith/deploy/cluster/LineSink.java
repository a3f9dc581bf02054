package dev.pith.deploy.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.GZIPInputStream;

/** Takes an output's writes as InfluxDB would, and keeps the distinct lines, of which each row makes one. */
final class LineSink implements AutoCloseable {
    final Set<String> lines = ConcurrentHashMap.newKeySet();

    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

    LineSink() throws IOException {
        server.createContext("/", exchange -> {
            try (exchange) {
                InputStream body = exchange.getRequestBody();
                boolean zipped = exchange.getRequestHeaders().containsKey("Content-Encoding");
                new String((zipped ? new GZIPInputStream(body) : body).readAllBytes(), UTF_8)
                        .lines()
                        .forEach(lines::add);
                exchange.sendResponseHeaders(204, -1);
            }
        });
        server.start();
    }

    /** A gateway's table for this output. */
    String settings() {
        return "[[output.influxdb]]\nurl = 'http://127.0.0.1:"
                + server.getAddress().getPort() + "'\ndatabase = 'x'\n";
    }

    @Override
    public void close() {
        server.stop(0);
    }
}

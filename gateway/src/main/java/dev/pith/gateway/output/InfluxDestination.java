package dev.pith.gateway.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pith.gateway.query.RowBatch;
import dev.pith.io.settings.Secret;
import dev.pith.io.settings.Settings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes rows to InfluxDB over HTTP. */
final class InfluxDestination implements Destination {
    private static final Logger LOG = LoggerFactory.getLogger(InfluxDestination.class);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final int MAX_ERROR_BYTES = 2_048;
    private static final Pattern DROPPED = Pattern.compile("dropped[= ](\\d{1,9})");

    private record Answer(int status, String error) {
        boolean isStored() {
            return status == 204;
        }

        boolean isTypeConflict() {
            return error.contains("field type conflict");
        }

        /** InfluxDB has stored what it could, and would drop the others again, say for its retention policy. */
        boolean isPartial() {
            return (status == 400 || status == 422) && error.contains("partial write");
        }
    }

    private final InfluxEndpoint endpoint;
    private final HttpClient client;
    private final LineProtocol protocol = new LineProtocol();
    private boolean hasWarned;

    private InfluxDestination(InfluxEndpoint endpoint) {
        this.endpoint = endpoint;
        client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .sslContext(endpoint.tls().context())
                .build();
    }

    static Opener read(Settings table) {
        InfluxEndpoint endpoint = InfluxEndpoint.read(table);
        return readings -> new InfluxDestination(endpoint);
    }

    @Override
    public int valuesPerSend() {
        return 20_000;
    }

    @Override
    public long send(List<RowBatch> batches) throws IOException, InterruptedException {
        LineProtocol.Points points;
        Answer answer;
        do {
            points = protocol.spell(batches);
            answer = post(points.lines());
        } while (answer.isTypeConflict() && protocol.resolveConflicts(answer.error, batches));

        if (batches.size() > 1 && (answer.isTypeConflict() || answer.status == 413)) {
            // InfluxDB does not name the field when two types of it are new in one request.
            int half = batches.size() / 2;
            return send(batches.subList(0, half)) + send(batches.subList(half, batches.size()));
        }
        if (!answer.isStored() && !answer.isPartial()) {
            throw new IOException(
                    endpoint.url() + " answered " + answer.status + " (" + answer.error + "). " + remedy(answer));
        }
        protocol.confirm();
        return points.undatable() + (answer.isPartial() ? countDropped(answer) : 0);
    }

    private long countDropped(Answer answer) {
        if (!hasWarned) {
            LOG.warn(
                    "{} will not keep some rows ({}). They stay in Pith, and /metrics counts them.",
                    endpoint.url(),
                    answer.error);
            hasWarned = true;
        }
        Matcher dropped = DROPPED.matcher(answer.error);
        return dropped.find() ? Long.parseLong(dropped.group(1)) : 1;
    }

    private static String remedy(Answer answer) {
        return switch (answer.status) {
            case 401, 403 -> "Check the token, or the username and password.";
            case 404 -> "Create the database or bucket, and check url. Before version 1.8, InfluxDB has no buckets.";
            case 413 -> "Let it accept larger requests.";
            default -> "Check that url leads straight to InfluxDB, and see its log.";
        };
    }

    private Answer post(List<String> lines) throws IOException, InterruptedException {
        if (lines.isEmpty()) {
            return new Answer(204, "");
        }
        HttpRequest.Builder request = HttpRequest.newBuilder(endpoint.write())
                .timeout(TIMEOUT)
                .header("Content-Type", "text/plain; charset=utf-8")
                .header("Content-Encoding", "gzip")
                .POST(BodyPublishers.ofByteArray(gzip(lines)));
        Secret authorization = endpoint.authorization();
        if (authorization != null) {
            request.header("Authorization", authorization.reveal());
        }
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        Future<HttpResponse<Void>> response =
                client.sendAsync(request.build(), BodyHandlers.ofByteArrayConsumer(part -> keepStart(body, part)));
        try {
            // The request's own time-out ends with the headers, and a body can stall too.
            int status = response.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS).statusCode();
            return new Answer(status, errorIn(body.toString(UTF_8)));
        } catch (ExecutionException | TimeoutException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            String reason = Objects.requireNonNullElse(cause.getMessage(), "no connection or no answer");
            throw new IOException("Cannot reach " + endpoint.url() + " (" + reason + "). Is InfluxDB running?", e);
        } finally {
            response.cancel(true);
        }
    }

    private static void keepStart(ByteArrayOutputStream body, Optional<byte[]> part) {
        part.ifPresent(bytes -> body.write(bytes, 0, Math.min(bytes.length, MAX_ERROR_BYTES - body.size())));
    }

    /** Version 1 puts its complaint under "error", and version 2 under "message". A proxy may answer anything. */
    private static String errorIn(String body) {
        try {
            JsonNode json = JSON.readTree(body);
            return json.path(json.has("message") ? "message" : "error").asText("no reason given");
        } catch (JsonProcessingException e) {
            return body.replaceAll("[\\s\\p{Cntrl}]+", " ").strip();
        }
    }

    private static byte[] gzip(List<String> lines) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(String.join("\n", lines).getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}

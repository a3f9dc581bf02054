package dev.pith.gateway.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pith.gateway.output.FieldTypes.Field;
import dev.pith.gateway.output.InfluxAnswer.Conflict;
import dev.pith.gateway.output.InfluxPoints.Point;
import dev.pith.gateway.query.Feed;
import dev.pith.gateway.query.RowBatch;
import dev.pith.io.settings.Secret;
import dev.pith.io.settings.Settings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes rows to InfluxDB over HTTP. */
final class InfluxDestination implements Destination {
    private static final Logger LOG = LoggerFactory.getLogger(InfluxDestination.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final int MAX_ERROR_BYTES = 64 << 10;

    private final InfluxEndpoint endpoint;
    private final HttpSender client;
    private final InfluxPoints points = new InfluxPoints();
    private @Nullable FieldTypes fieldTypes;
    private boolean hasWarned;

    // The last failure, and until when InfluxDB has asked to be left alone.
    private String failure = "";
    private long retryNanos = System.nanoTime();

    private InfluxDestination(InfluxEndpoint endpoint) {
        this.endpoint = endpoint;
        client = new HttpSender(
                endpoint.tls(),
                TIMEOUT,
                cause -> "Cannot reach " + endpoint.url() + " ("
                        + Objects.requireNonNullElse(cause.getMessage(), "no connection or no answer")
                        + "). Is InfluxDB running?");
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
    public boolean holdsBack(String device, String stream) {
        return problem().isPresent();
    }

    @Override
    public Optional<String> problem() {
        return Optional.of(failure).filter(any -> retryNanos - System.nanoTime() > 0);
    }

    @Override
    public Receipt send(List<RowBatch> batches, Feed feed) throws IOException, InterruptedException {
        FieldTypes types = Objects.requireNonNullElseGet(fieldTypes, () -> FieldTypes.fromNotes(feed.notes()));
        fieldTypes = types;
        InfluxPoints.Points made = points.of(batches);
        long refused = made.undatable() + write(made.points(), types);
        if (types.takeChanged()) {
            feed.keepNotes(types.toNotes());
        }
        points.confirm();
        return new Receipt(batches.stream().map(batch -> batch.rows().size()).toList(), refused);
    }

    /** Returns how many of the points InfluxDB will never take. Halving finds them, whatever its version says of them. */
    private long write(List<Point> points, FieldTypes types) throws IOException, InterruptedException {
        // Types hold for a shard, so points that span two may be told first one type and then the other.
        Set<Conflict> heard = new HashSet<>();
        InfluxAnswer answer;
        do {
            answer = post(InfluxPoints.spell(points, types));
        } while (answer.blamesLines() && learn(answer, points, types, heard));

        if (answer.isStored()) {
            return 0;
        }
        boolean counted = answer.blamesLines() && answer.dropped().isPresent() && !answer.isTypeConflict();
        if (!counted && points.size() > 1 && (answer.blamesLines() || answer.status() == 413)) {
            int half = points.size() / 2;
            return write(points.subList(0, half), types) + write(points.subList(half, points.size()), types);
        }
        if (!answer.blamesLines()) {
            failure = endpoint.url() + " answered " + answer.status() + " (" + answer.error() + "). " + remedy(answer);
            retryNanos = System.nanoTime() + answer.retryAfter().toNanos();
            throw new IOException(failure);
        }
        if (!hasWarned) {
            LOG.warn(
                    "{} will not keep some rows ({}). They stay in Pith, and /metrics counts them.",
                    endpoint.url(),
                    answer.error());
            hasWarned = true;
        }
        return Math.min(points.size(), answer.dropped().orElse(1));
    }

    /** Returns whether the answer has told the type of a field, so that the points can be spelt better. */
    private static boolean learn(InfluxAnswer answer, List<Point> points, FieldTypes types, Set<Conflict> heard) {
        boolean learnt = false;
        for (Conflict conflict : answer.conflicts()) {
            List<Field> meant = points.stream()
                    .flatMap(point -> point.fields().stream())
                    .filter(field -> field.name().equals(conflict.field())
                            && (conflict.measurement() == null
                                    || field.measurement().equals(conflict.measurement())))
                    .distinct()
                    .toList();
            learnt |= meant.size() == 1 && heard.add(conflict) && types.learn(meant.get(0), conflict.existingType());
        }
        return learnt;
    }

    private static String remedy(InfluxAnswer answer) {
        return switch (answer.status()) {
            case 401, 403 -> "Check the token, or the username and password.";
            case 404 -> "Create the database or bucket, and check url. Before version 1.8, InfluxDB has no buckets.";
            case 413 -> "Let it accept larger requests.";
            case 429 -> "Its rate limit is used up, so rows go on when it allows.";
            default -> "Check that url leads straight to InfluxDB, and see its log.";
        };
    }

    private InfluxAnswer post(List<String> lines) throws IOException, InterruptedException {
        if (lines.isEmpty()) {
            return InfluxAnswer.STORED;
        }
        HttpRequest.Builder request = HttpRequest.newBuilder(endpoint.write())
                .header("Content-Type", "text/plain; charset=utf-8")
                .header("Content-Encoding", "gzip")
                .POST(BodyPublishers.ofByteArray(gzip(lines)));
        Secret authorization = endpoint.authorization();
        if (authorization != null) {
            request.header("Authorization", authorization.reveal());
        }
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        HttpResponse<Void> answer =
                client.send(request, BodyHandlers.ofByteArrayConsumer(part -> keepStart(body, part)));
        return InfluxAnswer.of(answer.statusCode(), answer.headers(), body.toString(UTF_8));
    }

    private static void keepStart(ByteArrayOutputStream body, Optional<byte[]> part) {
        part.ifPresent(bytes -> body.write(bytes, 0, Math.min(bytes.length, MAX_ERROR_BYTES - body.size())));
    }

    private static byte[] gzip(List<String> lines) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(String.join("\n", lines).getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}

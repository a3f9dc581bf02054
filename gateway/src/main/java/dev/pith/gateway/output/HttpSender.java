package dev.pith.gateway.output;

import dev.pith.io.tls.Tls;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/** Sends HTTP requests to a service that may stall, or ask to be left alone. It follows no redirects. */
public final class HttpSender {
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofHours(1);

    private final HttpClient client;
    private final Duration timeout;
    private final Function<Throwable, String> explanation;

    /** @param explanation puts into words why there is no answer */
    public HttpSender(Tls tls, Duration timeout, Function<Throwable, String> explanation) {
        this.timeout = timeout;
        this.explanation = explanation;
        client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .sslContext(tls.context())
                .build();
    }

    public HttpResponse<Void> send(HttpRequest.Builder request, HttpResponse.BodyHandler<Void> body)
            throws IOException, InterruptedException {
        Future<HttpResponse<Void>> response =
                client.sendAsync(request.timeout(timeout).build(), body);
        try {
            // The request's own time-out ends with the headers, and a body can stall too.
            return response.get(timeout.toSeconds(), TimeUnit.SECONDS);
        } catch (ExecutionException | TimeoutException e) {
            throw new IOException(explanation.apply(Objects.requireNonNullElse(e.getCause(), e)), e);
        } finally {
            response.cancel(true);
        }
    }

    /** How long an answer asks its sender to wait, up to an hour; zero if it does not. */
    public static Duration retryAfter(HttpHeaders headers) {
        return headers.firstValue("Retry-After")
                .flatMap(text -> delay(text.strip(), headers))
                .map(delay -> delay.compareTo(LONGEST_RETRY_AFTER) > 0 ? LONGEST_RETRY_AFTER : delay)
                .orElse(Duration.ZERO);
    }

    /** Seconds, or a date by the server's clock (RFC 9110, 10.2.3). */
    private static Optional<Duration> delay(String text, HttpHeaders headers) {
        if (text.matches("\\d{1,18}")) {
            return Optional.of(Duration.ofSeconds(Long.parseLong(text)));
        }
        Instant now = headers.firstValue("Date").flatMap(HttpSender::date).orElseGet(Instant::now);
        return date(text).filter(now::isBefore).map(then -> Duration.between(now, then));
    }

    private static Optional<Instant> date(String text) {
        try {
            return Optional.of(ZonedDateTime.parse(text, DateTimeFormatter.RFC_1123_DATE_TIME)
                    .toInstant());
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}

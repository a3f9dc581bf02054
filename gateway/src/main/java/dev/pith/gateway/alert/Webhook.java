package dev.pith.gateway.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.pith.gateway.output.HttpSender;
import dev.pith.gateway.query.Notice;
import dev.pith.io.settings.Secret;
import dev.pith.io.settings.Settings;
import dev.pith.io.tls.Tls;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Posts each notice to an address. That address is often the only secret that the service has, so only its host shows. */
final class Webhook implements Receiver {
    /** The shape of the request. */
    enum Format {
        JSON,
        NTFY,
        SLACK
    }

    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final URI url;
    private final Format format;
    private final @Nullable Secret token;
    private final Tls tls;
    private @Nullable HttpSender client;

    // The last failure, and until when the service has asked to be left alone.
    private String failure = "";
    private long retryNanos = System.nanoTime();

    Webhook(Settings table) {
        url = readUrl(table);
        format = table.choice("format", Format.class).orElse(Format.JSON);
        token = table.secret("token").orElse(null);
        tls = Tls.read(table);
        // The HTTP client would quote an invalid header, and so the token, in its complaint.
        if (token != null && !token.reveal().matches("[!-~]+")) {
            throw table.error("The webhook's token holds a space or a character that is not ASCII. Copy it again.");
        }
    }

    @Override
    public void send(Notice notice) throws IOException, InterruptedException {
        if (retryNanos - System.nanoTime() > 0) {
            throw new IOException(failure);
        }
        if (client == null) {
            client = new HttpSender(tls, TIMEOUT, this::explain);
        }
        HttpRequest.Builder request = request(notice);
        if (token != null) {
            request.header("Authorization", "Bearer " + token.reveal());
        }
        HttpResponse<Void> response = client.send(request, HttpResponse.BodyHandlers.discarding());
        int status = response.statusCode();
        String answer = host() + " answered " + status + ". ";
        switch (status) {
            case 400, 413, 422 -> throw new RejectedException(answer + "Check that format suits the service.");
            case 401, 403 -> throw new IOException(answer + "Check the url and the token.");
            default -> {
                if (status / 100 != 2) {
                    failure = answer
                            + (status < 500 && status != 429
                                    ? "Check the url. Redirects are not followed."
                                    : "It may be down or busy.");
                    retryNanos = System.nanoTime()
                            + HttpSender.retryAfter(response.headers()).toNanos();
                    throw new IOException(failure);
                }
            }
        }
    }

    private String explain(Throwable cause) {
        String reason = cause instanceof SSLException
                ? "its certificate or TLS is not accepted. Give ca if it has its own authority"
                : "no connection or no answer. Check the url, and that the service runs";
        return "Cannot reach " + host() + ": " + reason + ".";
    }

    private HttpRequest.Builder request(Notice notice) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url);
        return switch (format) {
            case JSON -> postJson(request, NoticeText.json(notice));
            case SLACK -> {
                // These three start Slack's links and mentions, which no device's words may become.
                String text = (notice.title() + "\n" + notice.text())
                        .replace("&", "&amp;")
                        .replace("<", "&lt;")
                        .replace(">", "&gt;");
                yield postJson(
                        request,
                        JsonNodeFactory.instance
                                .objectNode()
                                .put("text", text)
                                .put("mrkdwn", false)
                                .toString());
            }
            case NTFY -> {
                boolean started = notice.event().equals(NoticeText.STARTED);
                yield request.header("Content-Type", "text/plain; charset=utf-8")
                        .header("Title", headerText(notice.title()))
                        .header("Priority", started ? "high" : "default")
                        .header("Tags", started ? "warning" : "white_check_mark")
                        .POST(BodyPublishers.ofString(notice.text()));
            }
        };
    }

    private static HttpRequest.Builder postJson(HttpRequest.Builder request, String json) {
        return request.header("Content-Type", "application/json").POST(BodyPublishers.ofString(json));
    }

    /** RFC 2047, for text that a header cannot hold as it is. */
    private static String headerText(String text) {
        return text.matches("[ -~]*") && !text.contains("=?")
                ? text
                : "=?UTF-8?B?" + Base64.getEncoder().encodeToString(text.getBytes(UTF_8)) + "?=";
    }

    private String host() {
        return url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
    }

    private static URI readUrl(Settings table) {
        String text =
                table.secret("url").orElseThrow(() -> table.missing("url")).reveal();
        try {
            URI url = new URI(text);
            if (text.matches("https?://.*")
                    && url.getHost() != null
                    && url.getUserInfo() == null
                    && url.getPort() <= 65_535) {
                return url;
            }
        } catch (URISyntaxException e) {
            // Its message would quote the secret.
        }
        throw table.error("The webhook's url must be like \"https://example.org/hook\", with no login in it.");
    }
}

package dev.pith.gateway.web;

import dev.pith.io.cli.UserException;
import io.javalin.config.JettyConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.Objects;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.http.UriCompliance.Violation;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.jspecify.annotations.Nullable;

/** The socket that the server listens on, and Jetty's limits. */
final class Listener {
    private static final int MAX_CONNECTIONS = 1_000;
    private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(60);

    /**
     * A stream's name may hold any character. Routes are matched before their segments are decoded, and no path names a
     * file, so an encoded slash, backslash or percent sign is not ambiguous here.
     */
    private static final UriCompliance ANY_NAME = UriCompliance.DEFAULT.with(
            "ANY_NAME",
            Violation.AMBIGUOUS_PATH_SEPARATOR,
            Violation.AMBIGUOUS_PATH_ENCODING,
            Violation.AMBIGUOUS_PATH_SEGMENT,
            Violation.SUSPICIOUS_PATH_CHARACTERS);

    private final HttpSettings settings;
    private int port;

    Listener(HttpSettings settings) {
        this.settings = settings;
    }

    void configure(JettyConfig jetty) {
        jetty.modifyServer(server -> {
            server.setErrorHandler(Errors::answerMalformed);
            server.addBean(new NetworkConnectionLimit(MAX_CONNECTIONS, server));
        });
        jetty.modifyServletContextHandler(handler -> handler.getServletHandler().setDecodeAmbiguousURIs(true));
        jetty.addConnector(this::open);
    }

    /** Once the server has started. */
    URI address() {
        InetAddress host = settings.bind().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : settings.bind();
        String name = host.getHostAddress().replace("0:0:0:0:0:0:0:1", "::1");
        try {
            return new URI(settings.tls().hasCertificate() ? "https" : "http", null, name, port, "/", null, null);
        } catch (URISyntaxException e) {
            throw new AssertionError("An IP address is a valid host", e);
        }
    }

    /** Binds at once, since Javalin would log a taken port with a stack trace. */
    private ServerConnector open(Server server, HttpConfiguration http) {
        http.setUriCompliance(ANY_NAME);
        ServerConnector connector = new ServerConnector(server, encryption(http), new HttpConnectionFactory(http));
        connector.setHost(settings.bind().getHostAddress());
        connector.setPort(settings.port());
        connector.setIdleTimeout(IDLE_TIMEOUT.toMillis());
        try {
            connector.open();
        } catch (IOException e) {
            throw new UserException(
                    "Cannot serve HTTP on " + connector.getHost() + " port " + settings.port() + ": "
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage()
                            + ". Choose another port with --http-port, or change bind in [http].",
                    e);
        }
        port = connector.getLocalPort();
        return connector;
    }

    private SslContextFactory.@Nullable Server encryption(HttpConfiguration http) {
        if (!settings.tls().hasCertificate()) {
            return null;
        }
        // Guard checks the host name, and explains a refusal better than Jetty's own check would.
        http.addCustomizer(new SecureRequestCustomizer(false));
        SslContextFactory.Server factory = new SslContextFactory.Server();
        factory.setSslContext(settings.tls().context());
        return factory;
    }
}

package dev.pith.gateway.web;

import dev.pith.io.settings.Secret;
import dev.pith.io.settings.Settings;
import dev.pith.io.tls.Tls;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [http]} table.
 *
 * @param port 0 for any free one
 * @param token what clients must show; there always is one beyond loopback
 * @param hosts the names that the gateway answers to beside addresses, localhost and its machine's name, in lower case
 * @param tls with a certificate for HTTPS
 */
public record HttpSettings(
        InetAddress bind, int port, @Nullable Secret token, List<String> hosts, Tls tls) {
    private static final int DEFAULT_PORT = 8080;
    private static final String TOKEN_ADVICE = "'openssl rand -hex 24' makes a good one.";

    public static HttpSettings read(Settings table) {
        InetAddress bind = bind(table);
        int port = table.integer("port", 0, 65_535).orElse(DEFAULT_PORT);
        Optional<Secret> token = table.secret("token");
        if (token.isEmpty() && !bind.isLoopbackAddress()) {
            throw table.error(
                    "bind",
                    "opens the API to a network, which needs a token. Add token-file or token-env beside it; "
                            + TOKEN_ADVICE);
        }
        if (token.isPresent() && !token.get().reveal().matches("[!-~]{16,1024}")) {
            throw table.error("The HTTP token must have 16 to 1,024 ASCII characters and no space; " + TOKEN_ADVICE);
        }
        List<String> hosts = table.strings("hosts").stream()
                .map(host -> host.toLowerCase(Locale.ROOT))
                .toList();
        if (!hosts.stream().allMatch(host -> host.matches("[a-z0-9._-]+"))) {
            throw table.error("hosts", "must be names without a scheme or a port, such as [\"pith.example.org\"].");
        }
        Tls tls = Tls.read(table);
        if (tls.hasAuthorities()) {
            throw table.error("ca", "has no use here, since clients show a token and not a certificate. Remove it.");
        }
        return new HttpSettings(bind, port, token.orElse(null), hosts, tls);
    }

    public HttpSettings withPort(int otherPort) {
        return new HttpSettings(bind, otherPort, token, hosts, tls);
    }

    private static InetAddress bind(Settings table) {
        try {
            return InetAddress.getByName(table.string("bind").orElse("127.0.0.1"));
        } catch (UnknownHostException e) {
            throw table.error("bind", "must be an address of this machine without a port, or \"0.0.0.0\" for all.");
        }
    }
}
